import type { OutgoingEvent } from '../events/bus.ts';
import type { Hooks, Interruption } from '../hooks.ts';
import type { Functions } from '../lambda/functions.ts';
import { arnOf } from '../place.ts';
import type { EventLoop } from '../time/event-loop.ts';
import type { Network } from '../transport/network.ts';
import { AwsError } from '../wire/errors.ts';
import type { Definition } from './definition.ts';
import { Interpretation } from './interpretation.ts';
import type { TaskTokens } from './tasks.ts';

export interface MachineSpec {
  name: string;
  role?: string | undefined;
  definition: Definition;
}

export interface Surroundings {
  loop: EventLoop;
  hooks: Hooks;
  functions: Functions;
  tokens: TaskTokens;
  delegate: Network['delegate'];
  emit(event: OutgoingEvent): void;
}

export type Status = 'RUNNING' | 'SUCCEEDED' | 'FAILED' | Interruption;

interface Ending {
  output?: string | undefined;
  error?: string | undefined;
  cause?: string | undefined;
}

const REDRIVE_PERIOD = 14 * 86_400_000;
const MAX_EVENT_INPUT_BYTES = 248 * 1024;

export class Execution {
  /** As it was when the execution started. */
  readonly machine: MachineSpec;
  readonly stateMachineArn: string;
  readonly arn: string;
  readonly name: string;
  /** JSON, as is `output`. */
  readonly input: string;
  readonly startDate: number;
  readonly visited: string[] = [];
  status: Status = 'RUNNING';
  stopDate: number | undefined;
  output: string | undefined;
  error: string | undefined;
  cause: string | undefined;
  /** States entered, plus retries. */
  transitions = 0;
  historyEvents = 0;
  redriveCount = 0;
  /** The state it is in or ended in, with that state's input. */
  position: { state: string; input: unknown } | undefined;
  readonly #world: Surroundings;
  #interpretation: Interpretation;

  constructor(machine: MachineSpec, name: string, input: string, world: Surroundings) {
    this.machine = machine;
    this.stateMachineArn = arnOf('states', `stateMachine:${machine.name}`);
    this.arn = arnOf('states', `execution:${machine.name}:${name}`);
    this.name = name;
    this.input = input;
    this.startDate = world.loop.now();
    this.#world = world;
    this.#interpretation = new Interpretation(this, world);
    this.#announce();
  }

  /** Ends it now, wherever it is. A function in flight runs on. Does nothing to one that has ended. */
  interrupt(status: Interruption = 'ABORTED'): void {
    this.end(status, status === 'TIMED_OUT' ? { error: 'States.Timeout' } : {});
  }

  end(status: Exclude<Status, 'RUNNING'>, ending: Ending): void {
    if (this.status !== 'RUNNING') return;
    this.#interpretation.stop();
    this.#change(status, this.#world.loop.now(), ending);
  }

  get redrivable(): boolean {
    const recent = this.stopDate !== undefined && this.#world.loop.now() - this.stopDate <= REDRIVE_PERIOD;
    return recent && this.status !== 'SUCCEEDED' && this.historyEvents < 24_999;
  }

  redrive(): void {
    if (!this.redrivable) throw new AwsError('ExecutionNotRedrivable', `Execution ${this.arn} cannot be redriven`);
    this.redriveCount++;
    this.#interpretation = new Interpretation(this, this.#world);
    this.#change('RUNNING', undefined, {});
  }

  /** With dates in milliseconds. */
  describe() {
    const { arn, stateMachineArn, name, status, startDate, stopDate, input, output, error, cause, redriveCount } = this;
    const redriveStatus = this.redrivable ? 'REDRIVABLE' : 'NOT_REDRIVABLE';
    const progress = { status, startDate, stopDate, output, error, cause, redriveCount, redriveStatus };
    return { executionArn: arn, stateMachineArn, name, input, ...progress };
  }

  #change(status: Status, stopDate: number | undefined, { output, error, cause }: Ending): void {
    Object.assign(this, { status, stopDate, output, error: error?.slice(0, 256), cause: cause?.slice(0, 32_768) });
    this.#announce();
  }

  #announce(): void {
    this.historyEvents++;
    const included = Buffer.byteLength(this.input) <= MAX_EVENT_INPUT_BYTES;
    const fields = { ...this.describe(), input: included ? this.input : null, inputDetails: { included } };
    this.#world.emit({
      source: 'aws.states',
      detailType: 'Step Functions Execution Status Change',
      resources: [this.arn],
      detail: Object.fromEntries(Object.entries(fields).map(([field, value]) => [field, value ?? null])),
    });
  }
}
