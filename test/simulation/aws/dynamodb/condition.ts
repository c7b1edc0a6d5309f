import { invalid } from '../wire/errors.ts';
import { type Expressions, valueAt } from './expression.ts';
import { compare, equal, type Item, type Value } from './values.ts';

export type Condition = (item: Item) => boolean;
type Test = (a: Value | undefined, b: Value | undefined) => boolean;

const order = (a: Value | undefined, b: Value | undefined) => compare(a, b) ?? Number.NaN;

const COMPARISONS: Record<string, Test> = {
  '=': equal,
  '<>': (a, b) => !equal(a, b),
  '<': (a, b) => order(a, b) < 0,
  '<=': (a, b) => order(a, b) <= 0,
  '>': (a, b) => order(a, b) > 0,
  '>=': (a, b) => order(a, b) >= 0,
};

const FUNCTIONS: Record<string, Test> = {
  begins_with: (a, b) => b?.S !== undefined && Boolean(a?.S?.startsWith(b.S)),
  contains: (a, b) => {
    if (a?.L) return a.L.some((element) => equal(element, b));
    if (b?.N !== undefined) return Boolean(a?.NS?.includes(b.N));
    return b?.S !== undefined && Boolean((a?.S ?? a?.SS)?.includes(b.S));
  },
};

function operand(source: Expressions): (item: Item) => Value | undefined {
  const measured = source.call('size', () => source.path());
  if (!measured) return source.operand();
  return (item) => {
    const value = valueAt(item, measured);
    const sized = value?.M ? Object.keys(value.M) : (value?.S ?? value?.L ?? value?.SS ?? value?.NS);
    return sized === undefined ? undefined : { N: String(sized.length) };
  };
}

function functionCall(source: Expressions): Condition | undefined {
  const name = source.peek() ?? '';
  if (name === 'attribute_exists' || name === 'attribute_not_exists') {
    const path = source.call(name, () => source.path());
    return path && ((item) => (valueAt(item, path) !== undefined) === (name === 'attribute_exists'));
  }
  const test = Object.hasOwn(FUNCTIONS, name) ? FUNCTIONS[name] : undefined;
  if (!test) return undefined;
  return source.call(name, (): Condition => {
    const subject = source.operand();
    source.expect(',');
    const sought = source.operand();
    return (item) => test(subject(item), sought(item));
  });
}

function comparison(source: Expressions): Condition {
  const left = operand(source);
  if (source.accept('BETWEEN')) {
    const low = operand(source);
    source.expect('AND');
    const high = operand(source);
    return (item) => order(left(item), low(item)) >= 0 && order(left(item), high(item)) <= 0;
  }
  if (source.accept('IN')) {
    source.expect('(');
    const choices = source.list(() => operand(source));
    source.expect(')');
    return (item) => choices.some((choice) => equal(left(item), choice(item)));
  }
  const test = COMPARISONS[source.peek() ?? ''];
  if (!test) throw source.syntaxError();
  source.next();
  const right = operand(source);
  return (item) => test(left(item), right(item));
}

const parenthesised = new WeakSet<Condition>();

function factor(source: Expressions): Condition {
  if (source.accept('NOT')) {
    const negated = factor(source);
    return (item) => !negated(item);
  }
  if (!source.accept('(')) return functionCall(source) ?? comparison(source);
  const inner = parseCondition(source);
  source.expect(')');
  if (parenthesised.has(inner)) throw invalid('The expression has redundant parentheses');
  parenthesised.add(inner);
  return inner;
}

function conjunction(source: Expressions): Condition {
  const left = factor(source);
  if (!source.accept('AND')) return left;
  const right = conjunction(source);
  return (item) => left(item) && right(item);
}

export function parseCondition(source: Expressions): Condition {
  const left = conjunction(source);
  if (!source.accept('OR')) return left;
  const right = parseCondition(source);
  return (item) => left(item) || right(item);
}
