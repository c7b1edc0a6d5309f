import { invalid, Unsupported } from '../wire/errors.ts';
import { parseCondition } from './condition.ts';
import { Expressions, type Substitutions } from './expression.ts';
import { firstWhere } from './sorted-index.ts';
import type { Table } from './table.ts';
import { compare, type Item, pick, sizeOf, type Value } from './values.ts';

export interface QueryInput extends Substitutions {
  IndexName?: string;
  KeyConditionExpression?: string;
  FilterExpression?: string;
  ProjectionExpression?: string;
  ConsistentRead?: boolean;
  ScanIndexForward?: boolean;
  ExclusiveStartKey?: Item;
  Limit?: number;
  Select?: string;
}

interface KeyTerm {
  name: string;
  operator: string;
  values: [Value, Value?];
}

const PAGE_BYTES = 1024 * 1024;
const OPERATORS = new Set(['=', '<', '<=', '>', '>=', 'BETWEEN']);

export const parseProjection = (source: Expressions) =>
  source.list(() => {
    const [name, ...nested] = source.path();
    if (nested.length > 0) throw new Unsupported('a nested path in a ProjectionExpression');
    return name;
  });

function keyTerm(source: Expressions): KeyTerm {
  const prefixed = source.call('begins_with', (): KeyTerm => {
    const name = source.name();
    source.expect(',');
    return { name, operator: 'begins_with', values: [source.value()] };
  });
  if (prefixed) return prefixed;
  const name = source.name();
  const operator = source.next().toUpperCase();
  if (!OPERATORS.has(operator)) throw invalid(`Invalid operator used in KeyConditionExpression: ${operator}`);
  const first = source.value();
  if (operator !== 'BETWEEN') return { name, operator, values: [first] };
  source.expect('AND');
  const last = source.value();
  if ((compare(first, last) ?? 0) > 0) throw invalid('BETWEEN requires its upper bound to be at least its lower bound');
  return { name, operator, values: [first, last] };
}

function keyTerms(source: Expressions): KeyTerm[] {
  const grouped = source.accept('(');
  const terms = grouped ? keyTerms(source) : [keyTerm(source)];
  if (grouped) source.expect(')');
  return source.accept('AND') ? [...terms, ...keyTerms(source)] : terms;
}

function boundsOf(items: Item[], term: KeyTerm | undefined): [start: number, end: number] {
  if (!term) return [0, items.length];
  const { name, operator, values } = term;
  const [first, last = first] = values;
  const from = firstWhere(items, (item) => (compare(item[name], first) ?? 0) >= 0);
  const inPrefix = (item: Item) => operator === 'begins_with' && item[name]?.S?.startsWith(first.S ?? '');
  const past = firstWhere(items, (item) => (compare(item[name], last) ?? 0) > 0 && !inPrefix(item));
  if (operator === '<') return [0, from];
  if (operator === '<=') return [0, past];
  if (operator === '>') return [past, items.length];
  if (operator === '>=') return [from, items.length];
  return [from, past];
}

export function query(table: Table, input: QueryInput) {
  const { ConsistentRead = false, ScanIndexForward = true, ExclusiveStartKey: after, Limit = Infinity } = input;
  if (Limit < 1) throw invalid('Limit must be greater than or equal to 1');
  if (input.Select && input.Select !== 'COUNT') throw new Unsupported(`Select ${input.Select}`);
  const source = new Expressions(input);
  const terms = source.parse(input.KeyConditionExpression, keyTerms) ?? [];
  const filter = source.parse(input.FilterExpression, parseCondition);
  const projection = source.parse(input.ProjectionExpression, parseProjection);
  source.refuseUnused();

  const { index, partition } = table.view(input.IndexName, ConsistentRead);
  const hash = terms.find(({ name, operator }) => name === index.schema.hash && operator === '=');
  const range = terms.find(({ name }) => name === index.schema.range);
  if (!hash) throw invalid(`Query condition missed key schema element: ${index.schema.hash}`);
  if (terms.length > (range ? 2 : 1)) throw invalid('Query key condition not supported');
  for (const { name, values } of terms) for (const value of values) if (value) table.checkKey(name, value);
  if (after && !index.holds(after)) throw invalid('The provided starting key is invalid');

  const items = partition(hash.values[0]);
  let [start, end] = boundsOf(items, range);
  if (after && ScanIndexForward)
    start = Math.max(
      start,
      firstWhere(items, (item) => index.order(item, after) > 0),
    );
  if (after && !ScanIndexForward)
    end = Math.min(
      end,
      firstWhere(items, (item) => index.order(item, after) >= 0),
    );

  const read: Item[] = [];
  let bytes = 0;
  const full = () => read.length >= Limit || bytes >= PAGE_BYTES;
  while (start < end && !full()) {
    const item = items[ScanIndexForward ? start++ : --end] as Item;
    read.push(item);
    bytes += sizeOf(item);
  }
  table.countRead(read.length, bytes, ConsistentRead);
  const kept = filter ? read.filter(filter) : read;
  const last = read.at(-1);
  return {
    Items: input.Select ? undefined : kept.map((item) => (projection ? pick(item, projection) : item)),
    Count: kept.length,
    ScannedCount: read.length,
    // DynamoDB does not look ahead, so a full page has a key even when nothing follows it.
    LastEvaluatedKey: last && full() ? pick(last, index.keys) : undefined,
  };
}
