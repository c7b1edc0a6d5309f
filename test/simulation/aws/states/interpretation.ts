import { StateMachine, type StateMachineDefinition } from 'aws-local-stepfunctions';
import { Scope } from '../time/scope.ts';
import type { Input } from '../wire/call.ts';
import { statesToInterpret } from './definition.ts';
import type { Execution, Surroundings } from './execution.ts';
import { invokeTask, isTooLarge } from './tasks.ts';

const RESUME = '(resume)';
const MAX_HISTORY_EVENTS = 25_000;

/**
 * One stretch of an execution on the interpreter: from its start or a redrive, to its end.
 * The interpreter cannot be paused, so the execution follows its event log, and ignores all that comes after the end.
 */
export class Interpretation {
  readonly #execution: Execution;
  readonly #world: Surroundings;
  readonly #scope: Scope;
  readonly #task = { Token: '' };
  #openToken = '';
  #abort = () => {};

  constructor(execution: Execution, world: Surroundings) {
    this.#execution = execution;
    this.#world = world;
    this.#scope = new Scope(world.loop);
    this.#task.Token = world.tokens.issue();
    const { TimeoutSeconds } = execution.machine.definition;
    if (TimeoutSeconds) this.#scope.after(TimeoutSeconds * 1000, () => execution.interrupt('TIMED_OUT'));
    this.#scope.after(world.loop.between(10, 50), () => this.#follow().catch(world.loop.fail));
  }

  stop(): void {
    this.#scope.end();
    this.#world.tokens.close(this.#openToken);
    this.#abort();
  }

  #start() {
    const { machine, arn, name, input, startDate, position, redriveCount } = this.#execution;
    const states = statesToInterpret(machine.definition);
    // The interpreter makes its input $$.Execution.Input, so a redrive gets its state's input from one more state.
    const definition = position
      ? {
          StartAt: RESUME,
          States: { ...states, [RESUME]: { Type: 'Pass', Result: position.input, Next: position.state } },
        }
      : { StartAt: machine.definition.StartAt, States: states };
    const taskResourceLocalHandlers = Object.fromEntries(
      Object.entries(states).map(([state, task]) => [state, (parameters: unknown) => this.#runTask(task, parameters)]),
    );
    const context = {
      Execution: { Id: arn, Name: name, RoleArn: machine.role, RedriveCount: redriveCount },
      StateMachine: { Id: this.#execution.stateMachineArn, Name: machine.name },
      Task: this.#task,
    };
    const interpreter = new StateMachine(definition as StateMachineDefinition, {
      validationOptions: { noValidate: true },
    });
    const options = { context, noThrowOnAbort: true, overrides: { taskResourceLocalHandlers } };
    // It sets $$.Execution.StartTime from the clock.
    return this.#world.loop.asOf(startDate, () => interpreter.run(JSON.parse(input), options as object));
  }

  async #follow(): Promise<void> {
    const { eventLogs, result, abort } = this.#start();
    this.#abort = abort;
    const execution = this.#execution;
    const failure = result.then(
      () => undefined,
      ({ cause }: { cause: Error }) => cause,
    );
    for await (const event of eventLogs) {
      if (this.#scope.ended) return;
      if ('state' in event && event.state.name === RESUME) continue;
      if (event.type === 'StateEntered') this.#enter(event.state.name, event.state.input);
      else if (event.type === 'StateExited') this.#exit(event.state.type, event.state.output);
      else if (event.type === 'StateFailed') this.#world.tokens.close(this.#openToken);
      else if (event.type === 'StateRetried') execution.transitions++;
      else if (event.type === 'ExecutionSucceeded')
        execution.end('SUCCEEDED', { output: JSON.stringify(event.output) });
      else if (event.type === 'ExecutionFailed')
        execution.end('FAILED', { error: event.Error, cause: (await failure)?.message });
    }
  }

  #enter(state: string, input: unknown): void {
    const execution = this.#execution;
    execution.position = { state, input };
    execution.visited.push(state);
    execution.transitions++;
    if (!this.#record(1)) return;
    const interruption = this.#world.hooks.entering?.(execution, state);
    if (interruption) execution.interrupt(interruption);
  }

  #exit(type: string, output: unknown): void {
    if (!this.#record(1) || (type !== 'Task' && type !== 'Pass') || !isTooLarge(JSON.stringify(output))) return;
    const cause = `The state ${this.#execution.position?.state} returned more than 256 KiB.`;
    this.#execution.end('FAILED', { error: 'States.DataLimitExceeded', cause });
  }

  /** False when the history is full, which fails the execution. */
  #record(events: number): boolean {
    const execution = this.#execution;
    execution.historyEvents = Math.min(execution.historyEvents + events, MAX_HISTORY_EVENTS - 1);
    if (execution.historyEvents < MAX_HISTORY_EVENTS - 1) return true;
    const cause = `The execution reached the maximum number of history events (${MAX_HISTORY_EVENTS}).`;
    execution.end('FAILED', { error: 'States.Runtime', cause });
    return false;
  }

  #runTask(state: Input, parameters: unknown): Promise<unknown> {
    const { functions, tokens, delegate } = this.#world;
    const waits = state.Resource.endsWith('.waitForTaskToken');
    const token = this.#task.Token;
    if (waits) this.#task.Token = tokens.issue();
    return new Promise((resolve, reject) => {
      // The pause lets the event log catch up, and with it any interruption on entering this state.
      this.#scope.after(1, () => {
        // Scheduled, started and ended; a callback task is also submitted.
        if (!this.#record(waits ? 4 : 3)) return;
        const input = parameters as Input;
        delegate(this.#execution.machine.role, 'lambda', 'Invoke', { FunctionName: input.FunctionName });
        if (waits) {
          this.#openToken = token;
          tokens.open(token, { resolve, reject });
        }
        invokeTask(functions, state, input).then(waits ? undefined : resolve, reject);
      });
    });
  }
}
