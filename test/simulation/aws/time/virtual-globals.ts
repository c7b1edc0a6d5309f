import { syncBuiltinESMExports } from 'node:module';
import promisedTimers from 'node:timers/promises';
import { inlineZlib } from './inline-zlib.ts';
import { currentScope } from './scope.ts';

class VirtualTimeout {
  readonly cancel: () => void;

  constructor(cancel: () => void) {
    this.cancel = cancel;
  }

  ref() {
    return this;
  }

  unref() {
    return this;
  }
}

function virtualiseDate(): void {
  const realNow = Date.now;
  Date.now = () => currentScope()?.loop.now() ?? realNow();
  globalThis.Date = new Proxy(Date, {
    construct: (RealDate, args, newTarget) => Reflect.construct(RealDate, args.length ? args : [Date.now()], newTarget),
  });
}

function virtualiseTimers(): void {
  const { setTimeout: realSet, clearTimeout: realClear } = globalThis;
  const set = (action: (...args: unknown[]) => void, delay = 0, ...args: unknown[]) => {
    const scope = currentScope();
    if (!scope) return realSet(action, delay, ...args);
    return new VirtualTimeout(scope.after(delay, () => action(...args)));
  };
  const clear = (timer?: NodeJS.Timeout) => (timer instanceof VirtualTimeout ? timer.cancel() : realClear(timer));
  Object.defineProperties(set, Object.getOwnPropertyDescriptors(realSet));
  Object.assign(globalThis, { setTimeout: set, clearTimeout: clear });

  const realSleep = promisedTimers.setTimeout;
  promisedTimers.setTimeout = <T>(delay = 0, value?: T, options?: { signal?: AbortSignal | undefined }) => {
    const scope = currentScope();
    if (!scope) return realSleep(delay, value, options);
    return new Promise<T>((resolve, reject) => {
      const signal = options?.signal;
      signal?.throwIfAborted();
      scope.after(delay, () => resolve(value as T));
      signal?.addEventListener('abort', () => reject(signal.reason));
    });
  };
  syncBuiltinESMExports();

  const realTimeout = AbortSignal.timeout.bind(AbortSignal);
  AbortSignal.timeout = (delay) => {
    const scope = currentScope();
    if (!scope) return realTimeout(delay);
    const controller = new AbortController();
    scope.after(delay, () => controller.abort(new DOMException('The operation timed out', 'TimeoutError')));
    return controller.signal;
  };
}

let virtualised = false;

/** The replacements follow the asynchronous context: code outside a simulation, the test runner's too, is unaffected. */
export function virtualiseGlobals(): void {
  if (virtualised) return;
  virtualised = true;
  const realRandom = Math.random;
  Math.random = () => currentScope()?.loop.random() ?? realRandom();
  virtualiseDate();
  virtualiseTimers();
  inlineZlib();
}
