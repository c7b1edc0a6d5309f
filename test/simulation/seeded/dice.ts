import { seededRandom } from '../aws/time/random.ts';

/** The scenario's own randomness, apart from the world's. */
export class Dice {
  readonly random: () => number;

  constructor(seed: number) {
    this.random = seededRandom(Math.imul(seed, 0x9e3779b1) ^ 0x5bd1e995);
  }

  chance(probability: number): boolean {
    return this.random() < probability;
  }

  between(least: number, most: number): number {
    return least + Math.floor(this.random() * (most - least + 1));
  }

  pick<Item>(...items: Item[]): Item {
    return items[this.between(0, items.length - 1)];
  }
}
