import { invalid } from '../wire/errors.ts';
import { type Expressions, type Path, valueAt } from './expression.ts';
import { type Item, setTypeOf, type Value } from './values.ts';

export interface Change {
  path: Path;
  /** From the item as it was before the update. Undefined removes the attribute. */
  value(item: Item): Value | undefined;
}

type Term = (item: Item) => Value;

const wrongType = () => invalid('An operand in the update expression has an incorrect data type');

function sum(a: Value, b: Value, sign: number): Value {
  if (a.N === undefined || b.N === undefined) throw wrongType();
  return { N: String(Number(a.N) + sign * Number(b.N)) };
}

function term(source: Expressions): Term {
  const defaulted = source.call('if_not_exists', (): Term => {
    const path = source.path();
    source.expect(',');
    const fallback = term(source);
    return (item) => valueAt(item, path) ?? fallback(item);
  });
  if (defaulted) return defaulted;
  const appended = source.call('list_append', (): Term => {
    const head = term(source);
    source.expect(',');
    const tail = term(source);
    return (item) => {
      const [first, second] = [head(item).L, tail(item).L];
      if (!first || !second) throw wrongType();
      return { L: [...first, ...second] };
    };
  });
  if (appended) return appended;
  const operand = source.operand();
  return (item) => {
    const value = operand(item);
    if (!value) throw invalid('The provided expression refers to an attribute that does not exist in the item');
    return value;
  };
}

function changeSet(old: Value | undefined, given: Value, merge: (old: string[], given: string[]) => string[]) {
  const type = setTypeOf(given);
  if (!type || (old && !old[type])) throw wrongType();
  const members = merge(old?.[type] ?? [], given[type] ?? []);
  return members.length > 0 ? { [type]: members } : undefined;
}

const CLAUSES: Record<string, (source: Expressions, path: Path) => Change['value']> = {
  SET(source) {
    source.expect('=');
    const left = term(source);
    const sign = source.accept('+') ? 1 : source.accept('-') && -1;
    if (!sign) return left;
    const right = term(source);
    return (item) => sum(left(item), right(item), sign);
  },
  REMOVE: () => () => undefined,
  ADD(source, path) {
    const given = source.value();
    if (given.N !== undefined) return (item) => sum(valueAt(item, path) ?? { N: '0' }, given, 1);
    return (item) => changeSet(valueAt(item, path), given, (old, added) => [...new Set([...old, ...added])]);
  },
  DELETE(source, path) {
    const given = source.value();
    return (item) => changeSet(valueAt(item, path), given, (old, gone) => old.filter((one) => !gone.includes(one)));
  },
};

const overlap = (a: Path, b: Path) => a.every((step, index) => index >= b.length || step === b[index]);

export function parseUpdate(source: Expressions): Change[] {
  const changes: Change[] = [];
  const seen = new Set<string>();
  do {
    const keyword = source.peek()?.toUpperCase() ?? '';
    const clause = CLAUSES[keyword];
    if (!clause) throw source.syntaxError();
    if (seen.has(keyword)) throw invalid(`The "${keyword}" section can only be used once in an update expression`);
    seen.add(keyword);
    source.next();
    source.list(() => {
      const path = source.path();
      if (changes.some((other) => overlap(other.path, path))) throw invalid(`Two document paths overlap: ${path}`);
      changes.push({ path, value: clause(source, path) });
    });
  } while (source.peek() !== undefined);
  return changes;
}

function replace(parent: Value | undefined, path: (string | number)[], value: Value | undefined): Value | undefined {
  const [step, ...rest] = path;
  if (step === undefined) return value;
  if (typeof step === 'number' && parent?.L) {
    const element = replace(parent.L[step], rest, value);
    return { L: parent.L.toSpliced(step, 1, ...(element ? [element] : [])) };
  }
  if (typeof step === 'string' && parent?.M) {
    const { [step]: old, ...others } = parent.M;
    const member = replace(old, rest, value);
    return { M: member ? { ...parent.M, [step]: member } : others };
  }
  throw invalid('The document path provided in the update expression is invalid for update');
}

export function applyUpdate(item: Item, changes: Change[]): Item {
  const updated = { ...item };
  for (const { path, value } of changes) {
    const [name, ...rest] = path;
    const attribute = replace(updated[name], rest, value(item));
    if (attribute) updated[name] = attribute;
    else delete updated[name];
  }
  return updated;
}
