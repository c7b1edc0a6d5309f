import { Paced } from '../errors.ts';
import { reserveSlot } from '../ledger/pace.ts';
import type { Services } from '../services.ts';
import { DEFAULT_QUOTAS, type Operation } from './quotas.ts';

/** When each call that was put off may be made. The execution carries these from one turn to the next. */
export type Tickets = Record<string, number>;

/** A routine poll has a lane of its own, so that the poll after a job's end does not queue behind a thousand others. */
export type Lane = Operation | 'GetJobRun:routine';

// Reads leave more than half of their quota to the account's other users. The rest may use nearly all.
const READ = /^(Get|Describe|List)/;
const READ_SHARE = 0.46;
const SMALLER_SHARES: Partial<Record<Lane, number>> = {
  'GetJobRun:routine': 0.22,
  GetJobRun: 0.24,
  // A full cluster's listing has six pages, and the later ones do not wait their turn.
  ListSteps: 0.36,
};
const FULL_SHARE = 0.97;
// Executions wake up to a second late, and bunch. The unused part of the burst absorbs that.
const BURST_SHARE = 0.8;
const LONGEST_SLEEP = 2_500;
/** The ticket of a call that has been let through. */
const USED = 0;

/** Spaces one invocation's calls so that all runs together stay inside the account's quotas. */
export class Pacer {
  readonly #services: Services;
  readonly #tickets: Tickets | undefined;
  readonly #prepaid = new Set<string>();

  /** Without tickets, a call that must wait gives up its place in the line. */
  constructor(services: Services, tickets?: Tickets) {
    this.#services = services;
    this.#tickets = tickets;
  }

  /** Does the waiting now, so that the next call in this lane goes out at once. */
  async prepay(scope: string, lane: Lane): Promise<void> {
    await this.admit(scope, lane);
    this.#prepaid.add(`${scope}#${lane}`);
  }

  async admit(scope: string, lane: Lane): Promise<void> {
    const key = `${scope}#${lane}`;
    if (this.#prepaid.delete(key)) return;

    const { clock, table, stack } = this.#services;
    const operation = lane === 'GetJobRun:routine' ? 'GetJobRun' : lane;
    const { rate, burst } = stack.quotas[operation] ?? DEFAULT_QUOTAS[operation];
    const share = SMALLER_SHARES[lane] ?? (READ.test(lane) ? READ_SHARE : FULL_SHARE);
    const bucket = {
      gap: Math.ceil(1_000 / (rate * share)),
      burst: Math.max(1, Math.floor(burst * share * BURST_SHARE)),
    };
    const ticket = this.#tickets?.[key];

    if (ticket === USED) {
      // A later page, or a call repeated because another one had to wait. Going to the back of the line would never end.
      const slot = await reserveSlot(table, key, bucket, clock.now());
      return clock.sleep(Math.min(Math.max(0, slot - clock.now()), 1_000 / rate, LONGEST_SLEEP));
    }

    const patience = this.#tickets ? Number.POSITIVE_INFINITY : LONGEST_SLEEP;
    const slot = ticket ?? (await reserveSlot(table, key, bucket, clock.now(), patience));
    const wait = slot - clock.now();
    if (this.#tickets) this.#tickets[key] = wait > LONGEST_SLEEP ? slot : USED;
    if (wait > LONGEST_SLEEP) throw new Paced(`Waiting for room in the ${operation} quota`, wait / 1_000);
    if (wait > 0) await clock.sleep(wait);
  }
}
