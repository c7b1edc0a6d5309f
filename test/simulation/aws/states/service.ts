import { arnOf, nameIn } from '../place.ts';
import type { Input } from '../wire/call.ts';
import { AwsError, invalid } from '../wire/errors.ts';
import { serviceOf } from '../wire/reply.ts';
import { statesToInterpret } from './definition.ts';
import { Execution, type MachineSpec, type Surroundings } from './execution.ts';
import { isTooLarge, TaskTokens, taskError } from './tasks.ts';

const EXECUTION_NAME = /^[^\s\p{Cc}<>{}[\]?*"#%\\^|~`$&,;:/]{1,80}$/u;

function parsePayload(json: string, code: string): unknown {
  if (isTooLarge(json)) throw invalid('The payload must have a length of at most 262144 bytes');
  try {
    return JSON.parse(json);
  } catch {
    throw new AwsError(code, 'The payload is not valid JSON');
  }
}

const seconds = (time: number | undefined) => time && time / 1000;

export function createStates(surroundings: Omit<Surroundings, 'tokens'>) {
  const world = { ...surroundings, tokens: new TaskTokens() };
  const machines = new Map<string, MachineSpec>();
  /** By ARN, oldest first. */
  const executions = new Map<string, Execution>();

  /** `machine` is a name or an ARN, and `input` is JSON. */
  function start(machine: string, input = '{}', name = `unnamed-${executions.size + 1}`): Execution {
    const spec = machines.get(nameIn(machine));
    if (!spec) throw new AwsError('StateMachineDoesNotExist', `State Machine Does Not Exist: '${machine}'`);
    if (!EXECUTION_NAME.test(name)) throw new AwsError('InvalidName', `Invalid Name: '${name}'`);
    parsePayload(input, 'InvalidExecutionInput');
    const taken = executions.get(arnOf('states', `execution:${spec.name}:${name}`));
    if (taken?.status === 'RUNNING' && taken.input === input) return taken;
    if (taken) throw new AwsError('ExecutionAlreadyExists', `Execution Already Exists: '${taken.arn}'`);
    const started = new Execution(spec, name, input, world);
    executions.set(started.arn, started);
    return started;
  }

  function find({ executionArn }: Input): Execution {
    const found = executions.get(executionArn);
    if (!found) throw new AwsError('ExecutionDoesNotExist', `Execution Does Not Exist: '${executionArn}'`);
    return found;
  }

  const claim = (token: string) =>
    world.tokens.claim(token, () => (world.loop.random() < 0.5 ? 'TaskTimedOut' : 'TaskDoesNotExist'));

  const service = serviceOf({
    StartExecution({ stateMachineArn, input, name }: Input) {
      const { arn, startDate } = start(stateMachineArn, input, name);
      return { executionArn: arn, startDate: seconds(startDate) };
    },
    DescribeExecution(input: Input) {
      const described = find(input).describe();
      return { ...described, startDate: seconds(described.startDate), stopDate: seconds(described.stopDate) };
    },
    StopExecution(input: Input) {
      const { error = '', cause = '' } = input;
      if (error.length > 256 || cause.length > 32_768) throw invalid('The error or the cause is too long');
      const execution = find(input);
      execution.end('ABORTED', { error: input.error, cause: input.cause });
      return { stopDate: seconds(execution.stopDate) };
    },
    RedriveExecution(input: Input) {
      find(input).redrive();
      return { redriveDate: seconds(world.loop.now()) };
    },
    SendTaskSuccess({ taskToken, output }: Input) {
      if (output === undefined) throw invalid("Value null at 'output' failed to satisfy constraint");
      const result = parsePayload(output, 'InvalidOutput');
      claim(taskToken).resolve(result);
      return {};
    },
    SendTaskFailure({ taskToken, error = '', cause = '' }: Input) {
      claim(taskToken).reject(taskError(error, cause));
      return {};
    },
  });

  /** Replaces a machine of the same name. Its executions keep the definition they began with. */
  function define(spec: MachineSpec): void {
    statesToInterpret(spec.definition);
    machines.set(spec.name, spec);
  }

  return { service, executions, start, define };
}
