import type { Clock } from '../../../../local/emr/ports.ts';
import { seededRandom } from './random.ts';
import { type Caller, currentScope, Scope } from './scope.ts';
import { type Due, TimerHeap } from './timer-heap.ts';
import { virtualiseGlobals } from './virtual-globals.ts';

interface Timer extends Due {
  action: (() => void) | undefined;
  background: boolean;
}

const START = Date.UTC(2026, 0, 1);
const REAL_PATIENCE = 30_000;
const YEAR = 365 * 86_400_000;

export class EventLoop implements Clock {
  readonly random: () => number;
  /** Invocations that are at work outside the simulation. */
  readonly busy = new Set<Scope>();
  readonly #timers = new TimerHeap<Timer>();
  readonly #root: Scope = new Scope(this);
  #now: number;
  #order = 0;
  #foreground = 0;
  #running = false;
  #failure: { error: unknown } | undefined;

  constructor(seed: number, start = START) {
    virtualiseGlobals();
    this.random = seededRandom(seed);
    this.#now = start;
  }

  now = (): number => this.#now;

  after = (milliseconds: number, action: () => void): (() => void) => this.#schedule(milliseconds, action, false);

  /** For what recurs for ever: it fires as time passes, but does not keep the loop from being idle. */
  inBackground(milliseconds: number, action: () => void): () => void {
    return this.#schedule(milliseconds, action, true);
  }

  sleep(milliseconds: number): Promise<void> {
    const scope = currentScope();
    return new Promise((resolve) => (scope?.caller ? scope : this).after(milliseconds, resolve));
  }

  /** A whole number from `least` to `most`, both included. */
  between(least: number, most: number): number {
    return least + Math.floor(this.random() * (most - least + 1));
  }

  /** Runs synchronous code that reads the clock as if it were another time. */
  asOf<T>(time: number, action: () => T): T {
    const now = this.#now;
    this.#now = time;
    try {
      return action();
    } finally {
      this.#now = now;
    }
  }

  /** Rejects the run in progress: for faults of the simulation itself, which the code under test must not catch. */
  fail = (error: unknown): void => {
    this.#failure ??= { error };
  };

  async runFor(milliseconds: number): Promise<void> {
    const end = this.#now + milliseconds;
    await this.#advance(() => false, end);
  }

  /** Resolves to whether the condition came true within the limit. */
  runUntil(condition: () => boolean, limit = YEAR): Promise<boolean> {
    return this.#advance(condition, this.#now + limit);
  }

  runUntilIdle(limit = YEAR): Promise<boolean> {
    return this.runUntil(() => this.#foreground === 0, limit);
  }

  /** Starts `action` inside the simulation, and lets time pass until it settles. */
  async run<T>(action: () => Promise<T>, caller?: Caller): Promise<T> {
    let settled = false;
    const settle = () => {
      settled = true;
    };
    const result = new Scope(this, caller).enter(action);
    result.then(settle, settle);
    if (await this.runUntil(() => settled)) return result;
    throw new Error('Still waiting after a virtual year: the action hangs, or waits on real input or output.');
  }

  #schedule(milliseconds: number, action: () => void, background: boolean): () => void {
    if (Number.isNaN(milliseconds)) throw new Error('A delay must be a number.');
    const at = this.#now + Math.max(0, Math.ceil(milliseconds));
    const timer: Timer = { at, order: this.#order++, action, background };
    this.#timers.add(timer);
    if (!background) this.#foreground++;
    return () => this.#disarm(timer);
  }

  #disarm(timer: Timer): void {
    if (timer.action && !timer.background) this.#foreground--;
    timer.action = undefined;
  }

  /** Fires the next timer that is due by `end`, or moves the clock to `end` and returns false. */
  #fireNext(end: number): boolean {
    for (let timer = this.#timers.first; timer && timer.at <= end; timer = this.#timers.first) {
      this.#timers.removeFirst();
      const { action } = timer;
      if (!action) continue;
      this.#disarm(timer);
      this.#now = timer.at;
      action();
      return true;
    }
    this.#now = end;
    return false;
  }

  #keepWaiting(since = performance.now()): number {
    if (performance.now() - since < REAL_PATIENCE) return since;
    const names = [...this.busy].map(({ caller }) => caller?.name);
    throw new Error(`${names.join(', ')} waits for no call and no timer, and does not finish.`);
  }

  #advance(done: () => boolean, end: number): Promise<boolean> {
    if (this.#running) throw new Error('The loop is already running: from inside it, use sleep().');
    this.#running = true;
    return new Promise<boolean>((resolve, reject) => {
      // A real turn between timers lets every promise and stream callback that the last one caused run first.
      const turn = (busySince?: number) => {
        try {
          if (this.#failure) throw this.#failure.error;
          if (this.busy.size > 0) setImmediate(turn, this.#keepWaiting(busySince));
          else if (done()) resolve(true);
          else if (this.#fireNext(end)) setImmediate(turn);
          else resolve(done());
        } catch (error) {
          reject(error);
        }
      };
      this.#root.enter(() => setImmediate(turn));
    }).finally(() => {
      this.#running = false;
    });
  }
}
