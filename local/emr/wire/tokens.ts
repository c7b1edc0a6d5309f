import { isDeepStrictEqual } from 'node:util';
import type { World } from '../world.ts';
import type { ApiError } from './api-error.ts';

type Refusals = Record<'conflict' | 'invalid', (message: string) => ApiError>;

/** Remembers what each idempotency token made. */
export class Tokens<Made> {
  readonly #world: World;
  readonly #refusals: Refusals;
  readonly #seen = new Map<string, { at: number; request: unknown; made: Made }>();

  constructor(world: World, refusals: Refusals) {
    this.#world = world;
    this.#refusals = refusals;
  }

  once(token: string, request: unknown, make: () => Made): Made {
    const { tokenLifetime, tokenWithOtherParameters: mismatch } = this.#world.settings.unverified;
    const seen = this.#seen.get(token);
    if (seen && this.#world.now() - seen.at < tokenLifetime) {
      if (mismatch === 'adopted' || isDeepStrictEqual(seen.request, request)) return seen.made;
      if (mismatch !== 'duplicated') throw this.#refusals[mismatch]('The token was used with different parameters.');
    }
    const made = make();
    this.#seen.set(token, { at: this.#world.now(), request, made });
    return made;
  }
}
