import type { World } from './world.ts';

export interface ResourceView<State extends string> {
  readonly id: string;
  readonly state: State;
  readonly createdAt: number;
  readonly updatedAt: number;
  readonly history: readonly { readonly state: State; readonly at: number }[];
}

/** Something with a state, a history, and at most one transition ahead of it. */
export abstract class Resource<State extends string> implements ResourceView<State> {
  readonly id: string;
  readonly serial: number;
  readonly createdAt: number;
  readonly history: { state: State; at: number }[];
  state: State;
  updatedAt: number;
  protected readonly world: World;
  #cancelNext: (() => void) | undefined;

  constructor(world: World, id: string, state: State) {
    this.world = world;
    this.id = id;
    this.serial = world.serial();
    this.state = state;
    this.createdAt = world.now();
    this.updatedAt = this.createdAt;
    this.history = [{ state, at: this.createdAt }];
  }

  is(...states: State[]): boolean {
    return states.includes(this.state);
  }

  firstEntered(...states: State[]): number | undefined {
    return this.history.find(({ state }) => states.includes(state))?.at;
  }

  /** Drops whatever `next` had planned. */
  protected moveTo(state: State): void {
    this.cancelNext();
    if (state === this.state) return;
    const previous = this.state;
    this.state = state;
    this.updatedAt = this.world.now();
    this.history.push({ state, at: this.updatedAt });
    this.announce?.(previous);
  }

  protected next(milliseconds: number, action: () => void): void {
    this.cancelNext();
    this.#cancelNext = this.world.after(milliseconds, action);
  }

  protected cancelNext(): void {
    this.#cancelNext?.();
    this.#cancelNext = undefined;
  }

  protected announce?(previous?: State): void;
}
