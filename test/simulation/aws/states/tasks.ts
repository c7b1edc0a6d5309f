import type { Functions, Result } from '../lambda/functions.ts';
import type { Input } from '../wire/call.ts';
import { AwsError } from '../wire/errors.ts';

const MAX_PAYLOAD_BYTES = 256 * 1024;

export const isTooLarge = (json: string) =>
  json.length * 3 > MAX_PAYLOAD_BYTES && Buffer.byteLength(json) > MAX_PAYLOAD_BYTES;

// The interpreter takes an error's name as Error and its message as Cause.
export const taskError = (name: string, cause: string) => Object.assign(new Error(cause), { name });

function tooLarge(state: Input): Error {
  const name = 'States.DataLimitExceeded';
  // States.ALL does not match this error.
  const named = (handlers: Input[] = []) => handlers.some(({ ErrorEquals }) => ErrorEquals.includes(name));
  const error = taskError(name, 'The task input or result is larger than the 256 KiB limit.');
  return Object.assign(error, { isRetryable: named(state.Retry), isCatchable: named(state.Catch) });
}

function payloadOf(result: Result): string {
  if ('payload' in result) return result.payload;
  const { error, message, byService } = result;
  if (byService || error === 'Lambda.Unknown') throw taskError(error, message);
  throw taskError(error, JSON.stringify({ errorType: error, errorMessage: message, trace: [] }));
}

export async function invokeTask(functions: Functions, state: Input, { FunctionName, Payload = {} }: Input) {
  const request = JSON.stringify(Payload);
  if (isTooLarge(request)) throw tooLarge(state);
  const name = FunctionName.replace(/^.*:function:/, '').replace(/:.*/, '');
  const response = payloadOf(await functions.invoke(name, request));
  if (isTooLarge(response)) throw tooLarge(state);
  return { ExecutedVersion: '$LATEST', Payload: JSON.parse(response), StatusCode: 200 };
}

interface Callback {
  resolve(output: unknown): void;
  reject(error: Error): void;
}

export class TaskTokens {
  readonly #waiting = new Map<string, Callback>();
  readonly #closed = new Set<string>();
  #issued = 0;

  issue(): string {
    return `task-token-${++this.#issued}`;
  }

  open(token: string, callback: Callback): void {
    this.#waiting.set(token, callback);
  }

  close(token: string): void {
    if (this.#waiting.delete(token)) this.#closed.add(token);
  }

  /** AWS answers a late callback with either error, so `lateError` chooses. */
  claim(token: string, lateError: () => string): Callback {
    const callback = this.#waiting.get(token);
    if (!callback && this.#closed.has(token)) throw new AwsError(lateError(), 'Provided task does not exist anymore');
    if (!callback) throw new AwsError('InvalidToken', 'Invalid token');
    this.close(token);
    return callback;
  }
}
