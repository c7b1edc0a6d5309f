import { isDeepStrictEqual } from 'node:util';
import { invalid } from '../wire/errors.ts';

/** An attribute as it is on the wire. Stored values are never changed in place. */
export interface Value {
  S?: string;
  N?: string;
  B?: string;
  BOOL?: boolean;
  NULL?: boolean;
  M?: Item;
  L?: Value[];
  SS?: string[];
  NS?: string[];
  BS?: string[];
}

export type Item = Record<string, Value>;

export const setTypeOf = (value: Value) => (['SS', 'NS', 'BS'] as const).find((type) => value[type]);

/** Undefined when the two cannot be ordered. */
export function compare(a: Value | undefined, b: Value | undefined): number | undefined {
  if (a?.N !== undefined && b?.N !== undefined) return Number(a.N) - Number(b.N);
  if (a?.S !== undefined && b?.S !== undefined) return a.S < b.S ? -1 : Number(a.S > b.S);
  return undefined;
}

export function equal(a: Value | undefined, b: Value | undefined): boolean {
  if (!a || !b) return false;
  const order = compare(a, b);
  if (order !== undefined) return order === 0;
  const type = setTypeOf(a);
  return type ? isDeepStrictEqual(a[type]?.toSorted(), b[type]?.toSorted()) : isDeepStrictEqual(a, b);
}

/** The bytes that DynamoDB counts for a value. Throws for one that it would refuse. */
export function sizeOfValue(value: Value): number {
  if (value.S !== undefined) return Buffer.byteLength(value.S);
  if (value.N !== undefined) {
    if (value.N === '' || !Number.isFinite(Number(value.N))) throw invalid(`${value.N} is not a numeric value`);
    return 1 + Math.ceil(value.N.length / 2);
  }
  if (value.M) return 3 + Object.keys(value.M).length + sizeOf(value.M);
  if (value.L) return value.L.reduce((sum, element) => sum + 1 + sizeOfValue(element), 3);
  if (value.BOOL !== undefined || value.NULL) return 1;
  if (value.B !== undefined) return Buffer.byteLength(value.B, 'base64');
  const members = value.SS ?? value.NS ?? value.BS;
  if (!members) throw invalid('Supplied AttributeValue is empty, must contain exactly one of the supported datatypes');
  if (members.length === 0) throw invalid('One or more parameter values were invalid: a set may not be empty');
  if (new Set(members).size < members.length) throw invalid('Input collection contains duplicates');
  return Buffer.byteLength(members.join(''));
}

export function sizeOf(item: Item | undefined): number {
  let size = 0;
  for (const name in item) size += Buffer.byteLength(name) + sizeOfValue(item[name] as Value);
  return size;
}

export function pick(item: Item, names: Iterable<string>): Item {
  const picked: Item = {};
  for (const name of names) if (item[name]) picked[name] = item[name];
  return picked;
}
