import type { Deliver } from '../events/bus.ts';
import { arnOf } from '../place.ts';
import type { EventLoop } from '../time/event-loop.ts';
import type { Functions } from './functions.ts';

const MINUTE = 60_000;

/** Lambda's queue: a function's errors are retried after one and two minutes, its own until the event is too old. */
export function createEventQueue(loop: EventLoop, functions: Functions, deliver: Deliver) {
  /** Events that were given up by a function with no on-failure destination. */
  const discarded: { name: string; event: unknown }[] = [];

  async function process(name: string, payload: string): Promise<void> {
    const { retries = 2, maxEventAgeSeconds = 21_600, onFailure, role } = functions.spec(name) ?? {};
    const expiry = loop.now() + maxEventAgeSeconds * 1000;
    let failures = 0;
    let refusals = 0;
    let responsePayload: object | undefined;
    while (failures <= retries && loop.now() <= expiry) {
      const result = await functions.invoke(name, payload, true);
      if ('payload' in result) return;
      responsePayload = { errorType: result.error, errorMessage: result.message };
      if (result.byService) await loop.sleep(Math.min(5 * MINUTE, 1000 * 2 ** refusals++));
      else if (++failures <= retries) await loop.sleep(failures * MINUTE);
    }

    const requestPayload = JSON.parse(payload);
    const requestContext = {
      functionArn: arnOf('lambda', `function:${name}:$LATEST`),
      condition: failures > retries ? 'RetriesExhausted' : 'EventAgeExceeded',
      approximateInvokeCount: failures,
    };
    const timestamp = new Date(loop.now()).toISOString();
    const record = { version: '1.0', timestamp, requestContext, requestPayload, responsePayload };
    if (onFailure) deliver(onFailure, JSON.stringify(record), role);
    else discarded.push({ name, event: requestPayload });
  }

  return { discarded, enqueue: (name: string, payload: string): void => void process(name, payload).catch(loop.fail) };
}
