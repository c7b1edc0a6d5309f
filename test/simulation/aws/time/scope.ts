import { AsyncLocalStorage } from 'node:async_hooks';
import type { EventLoop } from './event-loop.ts';

export interface Caller {
  /** A function's name, or whatever a test calls itself. */
  name: string;
  invocation: number;
  role?: string;
  /** Kills the calling process. */
  crash?(): void;
}

const storage = new AsyncLocalStorage<Scope>();

/** Undefined outside a simulation, where time and randomness stay real. */
export const currentScope = () => storage.getStore();

/** A simulated process. Once it has ended, none of its timers fire and none of its calls leave. */
export class Scope {
  readonly loop: EventLoop;
  readonly caller: Caller | undefined;
  ended = false;
  readonly #timers = new Set<() => void>();
  readonly #start: number;
  readonly #lifetime: number | undefined;
  #waits = 0;

  /**
   * A scope with a lifetime is watched. While it waits for no call and no timer, it can only be waiting for something
   * real, such as a dynamic import, and the clock stands still for it.
   */
  constructor(loop: EventLoop, caller?: Caller, lifetime?: number) {
    this.loop = loop;
    this.caller = caller;
    this.#lifetime = lifetime;
    this.#start = lifetime ? loop.now() : 0;
    this.#count(0);
  }

  enter<T>(action: () => T): T {
    return storage.run(this, action);
  }

  /** Marks it as waiting on the simulation, until the result is called. */
  wait(): () => void {
    let waiting = true;
    this.#count(1);
    return () => {
      if (waiting) this.#count(-1);
      waiting = false;
    };
  }

  after(milliseconds: number, action: () => void): () => void {
    if (this.ended) return () => {};
    const release = this.#guardsLifetime(milliseconds) ? undefined : this.wait();
    const cancel = () => {
      this.#timers.delete(cancel);
      release?.();
      disarm();
    };
    const disarm = this.loop.after(milliseconds, () => {
      cancel();
      this.enter(action);
    });
    this.#timers.add(cancel);
    return cancel;
  }

  end(): void {
    this.ended = true;
    for (const cancel of this.#timers) cancel();
    this.#count(0);
  }

  // Lambda's time-out and Middy's early one are set at the start, for the end. Nothing is waiting for them.
  #guardsLifetime(delay: number): boolean {
    const lifetime = this.#lifetime;
    return lifetime !== undefined && delay <= lifetime && delay >= 0.9 * lifetime && this.loop.now() === this.#start;
  }

  #count(change: number): void {
    if (!this.#lifetime) return;
    this.#waits += change;
    if (this.#waits === 0 && !this.ended) this.loop.busy.add(this);
    else this.loop.busy.delete(this);
  }
}
