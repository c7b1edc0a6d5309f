import type { World } from '../world.ts';

export interface Quota {
  burst: number;
  perSecond: number;
}

/** Token buckets, refilled when they are read so that they need no timer. */
export class Buckets {
  readonly #world: World;
  readonly #levels = new Map<string, { tokens: number; at: number }>();

  constructor(world: World) {
    this.#world = world;
  }

  take(name: string, quota: Quota | undefined): boolean {
    if (!quota || !this.#world.settings.quotas) return true;
    const now = this.#world.now();
    const level = this.#levels.get(name) ?? { tokens: quota.burst, at: now };
    const tokens = Math.min(quota.burst, level.tokens + ((now - level.at) * quota.perSecond) / 1000);
    // The margin keeps rounding from refusing a caller who keeps exactly to the rate.
    if (tokens < 1 - 1e-9) return false;
    this.#levels.set(name, { tokens: tokens - 1, at: now });
    return true;
  }
}
