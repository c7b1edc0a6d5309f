import { compare, type Item, type Value } from './values.ts';

export interface KeySchema {
  hash: string;
  range?: string | undefined;
}

/** The first position at which `reached` holds, given that it holds from there on. */
export function firstWhere<T>(sorted: T[], reached: (element: T) => boolean): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (reached(sorted[middle] as T)) high = middle;
    else low = middle + 1;
  }
  return low;
}

export const keyNames = ({ hash, range }: KeySchema) => (range ? [hash, range] : [hash]);

const partitionKey = (value: Value | undefined) => value?.S ?? Number(value?.N);

/** Items by partition, in key order. Writes can be held back for a while, and then show in the order they were made. */
export class SortedIndex {
  readonly schema: KeySchema;
  /** Its own keys and then the table's, which together tell its items apart. */
  readonly keys: string[];
  readonly #order: string[];
  readonly #partitions = new Map<string | number, Item[]>();
  readonly #pending: { at: number; old: Item | undefined; item: Item | undefined }[] = [];

  constructor(schema: KeySchema, table: KeySchema) {
    this.schema = schema;
    this.keys = [...new Set([...keyNames(schema), ...keyNames(table)])];
    this.#order = this.keys.slice(1);
  }

  holds(item: Item | undefined): item is Item {
    return item !== undefined && this.keys.every((name) => item[name]);
  }

  order(a: Item, b: Item): number {
    for (const name of this.#order) {
      const difference = compare(a[name], b[name]);
      if (difference) return difference;
    }
    return 0;
  }

  partition(hash: Value | undefined, now: number): Item[] {
    this.#catchUp(now);
    return this.#partitions.get(partitionKey(hash)) ?? [];
  }

  find(key: Item, now: number): Item | undefined {
    const items = this.partition(key[this.schema.hash], now);
    const found = items[this.#position(items, key)];
    return found && this.order(found, key) === 0 ? found : undefined;
  }

  write(old: Item | undefined, item: Item | undefined, now: number, lag: number): void {
    this.#pending.push({ at: now + lag, old, item });
    this.#catchUp(now);
  }

  #position(items: Item[], key: Item): number {
    return firstWhere(items, (other) => this.order(other, key) >= 0);
  }

  #catchUp(now: number): void {
    for (let next = this.#pending[0]; next && next.at <= now; next = this.#pending[0]) {
      this.#pending.shift();
      if (this.holds(next.old)) {
        const items = this.#itemsBeside(next.old);
        items.splice(this.#position(items, next.old), 1);
      }
      if (this.holds(next.item)) {
        const items = this.#itemsBeside(next.item);
        items.splice(this.#position(items, next.item), 0, next.item);
      }
    }
  }

  #itemsBeside(item: Item): Item[] {
    const key = partitionKey(item[this.schema.hash]);
    const items = this.#partitions.get(key) ?? [];
    if (items.length === 0) this.#partitions.set(key, items);
    return items;
  }
}
