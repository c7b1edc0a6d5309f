import { setImmediate as settle } from 'node:timers/promises';
import type { Clock } from '../../../local/emr/ports.ts';

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;

export class HandClock implements Clock {
  readonly timers = new Set<{ at: number; action: () => void }>();
  #now = Date.UTC(2026, 0, 1);

  now(): number {
    return this.#now;
  }

  after(milliseconds: number, action: () => void): () => void {
    const timer = { at: this.#now + milliseconds, action };
    this.timers.add(timer);
    return () => this.timers.delete(timer);
  }

  /** By default, long enough for every short transition to play out. */
  async advance(milliseconds = 5 * SECOND): Promise<void> {
    const until = this.#now + milliseconds;
    for (;;) {
      await settle();
      const [due] = [...this.timers].filter(({ at }) => at <= until).sort((a, b) => a.at - b.at);
      if (!due) break;
      this.timers.delete(due);
      this.#now = due.at;
      due.action();
    }
    this.#now = until;
  }
}
