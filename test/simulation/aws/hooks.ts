import type { BusEvent } from './events/bus.ts';
import type { Execution } from './states/execution.ts';
import type { LoggedCall } from './transport/network.ts';

/** `-after` faults and `lose-reply` let the service act first. `lose-reply` resets the connection. */
export type CallFault =
  'throttle' | 'fail' | 'fail-after' | 'deny' | 'hang' | 'hang-after' | 'lose-reply' | 'crash' | 'crash-after';

type InvokeFault = 'throttle' | 'fail' | 'fail-after';

export type Interruption = 'ABORTED' | 'TIMED_OUT';

/** How a scenario steers the world. Each is read when needed, so it can be set or replaced at any time. */
export interface Hooks {
  /** Asked once for each request on the wire, so again for each of the SDK's retries. */
  fault?(call: LoggedCall): CallFault | undefined;
  /** Milliseconds until the request arrives. It still acts if its caller has given up by then. */
  latency?(call: LoggedCall): number | undefined;
  /** The service has acted on a call, and its `outcome` is set. */
  answered?(call: LoggedCall): void;
  invokeFault?(invoke: { name: string; event: unknown; asynchronous: boolean }): InvokeFault | undefined;
  /** More fields for a handler's context. */
  context?(invoke: { name: string; environment: Record<string, string> }): object;
  /** One delay in milliseconds for each copy that reaches the target: none drops the event, two repeat it. */
  delivery?(event: BusEvent, target: string): number[] | undefined;
  /** Ends the execution before the state does anything. To end it in mid-task, call `interrupt` from another hook. */
  entering?(execution: Execution, state: string): Interruption | undefined;
  /** Milliseconds until a write shows in an index or, when `index` is undefined, in eventually consistent reads. */
  tableLag?(table: string, index: string | undefined): number;
}
