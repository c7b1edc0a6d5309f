import type { Input } from '../wire/call.ts';
import { Unsupported } from '../wire/errors.ts';

export interface Definition {
  StartAt: string;
  TimeoutSeconds?: number;
  States: Record<string, Input>;
}

const INVOKE = /^arn:[\w-]+:states:::lambda:invoke(\.waitForTaskToken)?$/;
const TYPE_TESTS = ['IsPresent', 'IsNull', 'IsString', 'IsNumeric', 'IsBoolean', 'IsTimestamp'];
const UNMODELLED = ['HeartbeatSeconds', 'HeartbeatSecondsPath', 'Assign', 'Arguments', 'Output', 'Credentials'];
const DEFAULT_TIMEOUT_SECONDS = 99_999_999;

// The interpreter never matches a type test that is set to false.
function mendRule(rule: Input): Input {
  if (rule.And) return { ...rule, And: rule.And.map(mendRule) };
  if (rule.Or) return { ...rule, Or: rule.Or.map(mendRule) };
  if (rule.Not) return { ...rule, Not: mendRule(rule.Not) };
  const negated = TYPE_TESTS.find((test) => rule[test] === false);
  return negated ? { Next: rule.Next, Not: { Variable: rule.Variable, [negated]: true } } : rule;
}

// It takes a ResultPath of "$" for a field named "$".
const mendResultPath = ({ ResultPath, ...rest }: Input): Input =>
  ResultPath === '$' || ResultPath === undefined ? rest : { ...rest, ResultPath };

// It reads TimeoutSecondsPath from the task's parameters, not its input, and gives up after a minute by default.
function mendTimeout(task: Input): Input {
  if (!task.TimeoutSecondsPath) return { TimeoutSeconds: DEFAULT_TIMEOUT_SECONDS, ...task };
  const Parameters = { ...task.Parameters, 'timeout.$': task.TimeoutSecondsPath };
  return { ...task, Parameters, TimeoutSecondsPath: '$.timeout' };
}

function mendState(name: string, written: Input): Input {
  const field = UNMODELLED.find((one) => one in written);
  if (field) throw new Unsupported(`${field} in the state ${name}`);
  const state = mendResultPath(written);
  if (state.Type === 'Map' || state.Type === 'Parallel') throw new Unsupported(`the ${state.Type} state ${name}`);
  if ('Result' in state && !state.Result) throw new Unsupported(`the Result ${state.Result} in the state ${name}`);
  if (state.Type === 'Choice') return { ...state, Choices: state.Choices.map(mendRule) };
  if (state.Type !== 'Task') return state;
  if (!INVOKE.test(state.Resource)) throw new Unsupported(`the resource ${state.Resource}`);
  return mendTimeout(state.Catch ? { ...state, Catch: state.Catch.map(mendResultPath) } : state);
}

const mended = new WeakMap<Definition, Definition['States']>();

/** The same states, respelt in memory wherever the interpreter would read them otherwise than AWS does. */
export function statesToInterpret(definition: Definition): Definition['States'] {
  const states =
    mended.get(definition) ??
    Object.fromEntries(Object.entries(definition.States).map(([name, state]) => [name, mendState(name, state)]));
  mended.set(definition, states);
  return states;
}
