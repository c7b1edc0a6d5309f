import type { Hooks } from '../hooks.ts';
import { invalid } from '../wire/errors.ts';
import { type KeySchema, keyNames, SortedIndex } from './sorted-index.ts';
import { type Item, pick, sizeOf, sizeOfValue, type Value } from './values.ts';

export interface IndexSpec extends KeySchema {
  name: string;
  /** The attributes it holds beside the keys. Undefined for all. */
  projected?: string[] | undefined;
}

export interface TableSpec extends KeySchema {
  name: string;
  types: Record<string, 'S' | 'N'>;
  indexes?: IndexSpec[];
}

const MAX_ITEM_BYTES = 400 * 1024;
const writeUnits = (bytes: number) => Math.max(1, Math.ceil(bytes / 1024));

export class Table {
  readonly spec: TableSpec;
  readonly usage = { itemsRead: 0, readUnits: 0, writeUnits: 0 };
  readonly #now: () => number;
  readonly #hooks: Hooks;
  readonly #leader: SortedIndex;
  readonly #replica: SortedIndex;
  readonly #indexes: { spec: IndexSpec; index: SortedIndex }[];
  readonly #items = new Set<Item>();

  constructor(spec: TableSpec, now: () => number, hooks: Hooks) {
    this.spec = spec;
    this.#now = now;
    this.#hooks = hooks;
    this.#leader = new SortedIndex(spec, spec);
    this.#replica = new SortedIndex(spec, spec);
    this.#indexes = (spec.indexes ?? []).map((index) => ({ spec: index, index: new SortedIndex(index, spec) }));
  }

  /** Every item, for a test to look at. */
  items(): Item[] {
    return [...this.#items];
  }

  get(key: Item, consistent = true): Item | undefined {
    const names = keyNames(this.spec);
    if (Object.keys(key).length !== names.length || !this.#leader.holds(key)) {
      throw invalid('The provided key element does not match the schema');
    }
    this.#checkKeys(key);
    return (consistent ? this.#leader : this.#replica).find(key, this.#now());
  }

  keyOf(item: Item): Item {
    return pick(item, this.#leader.keys);
  }

  /** Also the way for a test to fill the table. */
  put(item: Item): void {
    const size = sizeOf(item);
    if (size > MAX_ITEM_BYTES) throw invalid('Item size has exceeded the maximum allowed size');
    this.#checkKeys(item);
    this.#replace(this.get(this.keyOf(item)), item, size);
  }

  delete(key: Item): void {
    this.#replace(this.get(key), undefined, 0);
  }

  /** What a query reads from. */
  view(indexName: string | undefined, consistent: boolean) {
    const found = this.#indexes.find(({ spec }) => spec.name === indexName);
    if (indexName && !found) throw invalid(`The table does not have the specified index: ${indexName}`);
    if (found && consistent) throw invalid('Consistent reads are not supported on global secondary indexes');
    const index = found?.index ?? (consistent ? this.#leader : this.#replica);
    return { index, partition: (hash: Value) => index.partition(hash, this.#now()) };
  }

  countRead(items: number, bytes: number, consistent: boolean): void {
    this.usage.itemsRead += items;
    this.usage.readUnits += Math.max(1, Math.ceil(bytes / 4096)) / (consistent ? 1 : 2);
  }

  /** A write whose condition fails is billed all the same. */
  countRefusedWrite(existing: Item | undefined): void {
    this.usage.writeUnits += writeUnits(sizeOf(existing));
  }

  checkKey(name: string, value: Value): void {
    const type = this.spec.types[name];
    if (type && !value[type]) throw invalid(`The key attribute ${name} must be a non-empty value of type ${type}`);
    const isHash = name === this.spec.hash || this.#indexes.some(({ spec }) => spec.hash === name);
    if (sizeOfValue(value) > (isHash ? 2048 : 1024)) throw invalid(`The key attribute ${name} is too large`);
  }

  #checkKeys(item: Item): void {
    for (const name in this.spec.types) if (item[name]) this.checkKey(name, item[name]);
  }

  #replace(old: Item | undefined, item: Item | undefined, size: number): void {
    const now = this.#now();
    const lag = (index?: string) => this.#hooks.tableLag?.(this.spec.name, index) ?? 0;
    if (old) this.#items.delete(old);
    if (item) this.#items.add(item);
    this.#leader.write(old, item, now, 0);
    this.#replica.write(old, item, now, lag());
    this.usage.writeUnits += writeUnits(Math.max(size, sizeOf(old)));
    for (const { spec, index } of this.#indexes) {
      const [before, after] = [old, item].map((version) => {
        if (!index.holds(version)) return undefined;
        return spec.projected ? pick(version, [...index.keys, ...spec.projected]) : version;
      });
      if (!before && !after) continue;
      index.write(before, after, now, lag(spec.name));
      const moved =
        before && after && index.keys.some((name) => JSON.stringify(before[name]) !== JSON.stringify(after[name]));
      if (moved) this.usage.writeUnits += writeUnits(sizeOf(before));
      this.usage.writeUnits += writeUnits(sizeOf(after ?? before));
    }
  }
}
