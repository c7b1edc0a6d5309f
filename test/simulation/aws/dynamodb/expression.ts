import { invalid } from '../wire/errors.ts';
import { RESERVED_WORDS } from './reserved-words.ts';
import { type Item, sizeOfValue, type Value } from './values.ts';

export type Path = [string, ...(string | number)[]];

export interface Substitutions {
  ExpressionAttributeNames?: Record<string, string>;
  ExpressionAttributeValues?: Item;
}

const TOKEN = /[#:]?\w+|<>|<=|>=|\S/g;

export function valueAt(item: Item, path: Path): Value | undefined {
  let value: Value | undefined = { M: item };
  for (const step of path) {
    if (typeof step === 'number') value = value?.L?.[step];
    else value = value?.M && Object.hasOwn(value.M, step) ? value.M[step] : undefined;
  }
  return value;
}

/** The expressions of one request, which share their names and values and must use every one. */
export class Expressions {
  readonly #substitutions: Substitutions;
  readonly #used = new Set<string>();
  #tokens: string[] = [];
  #position = 0;

  constructor(substitutions: Substitutions) {
    this.#substitutions = substitutions;
  }

  parse<T>(text: string | undefined, grammar: (source: Expressions) => T): T | undefined {
    if (text === undefined) return undefined;
    if (text.length > 4096) throw invalid('Expression size has exceeded the maximum allowed size');
    this.#tokens = text.match(TOKEN) ?? [];
    this.#position = 0;
    const result = grammar(this);
    if (this.peek() !== undefined) throw this.syntaxError();
    return result;
  }

  refuseUnused(): void {
    for (const field of ['ExpressionAttributeNames', 'ExpressionAttributeValues'] as const) {
      const given = this.#substitutions[field];
      if (!given) continue;
      const keys = Object.keys(given);
      if (keys.length === 0) throw invalid(`${field} must not be empty`);
      const unused = keys.filter((key) => !this.#used.has(key));
      if (unused.length > 0) throw invalid(`Value provided in ${field} unused in expressions: keys: {${unused}}`);
    }
  }

  syntaxError(): Error {
    return invalid(`Syntax error; token: "${this.peek() ?? '<EOF>'}", in: "${this.#tokens.join(' ')}"`);
  }

  peek(ahead = 0): string | undefined {
    return this.#tokens[this.#position + ahead];
  }

  next(): string {
    const token = this.peek();
    if (token === undefined) throw this.syntaxError();
    this.#position++;
    return token;
  }

  /** Takes the next token if it is this symbol or keyword. */
  accept(expected: string): boolean {
    const found = this.peek()?.toUpperCase() === expected;
    if (found) this.#position++;
    return found;
  }

  expect(expected: string): void {
    if (!this.accept(expected)) throw this.syntaxError();
  }

  /** Parses `name(...)` if that comes next. */
  call<T>(name: string, parameters: () => T): T | undefined {
    if (this.peek() !== name || this.peek(1) !== '(') return undefined;
    this.#position += 2;
    const result = parameters();
    this.expect(')');
    return result;
  }

  list<T>(element: () => T): T[] {
    const elements = [element()];
    while (this.accept(',')) elements.push(element());
    return elements;
  }

  value(): Value {
    const token = this.next();
    const value = this.#substitutions.ExpressionAttributeValues?.[token];
    if (!value) throw invalid(`An expression attribute value used in expression is not defined: ${token}`);
    sizeOfValue(value);
    this.#used.add(token);
    return value;
  }

  name(): string {
    if (!/^(#\w|[a-z])/i.test(this.peek() ?? '')) throw this.syntaxError();
    const token = this.next();
    if (!token.startsWith('#')) {
      if (!RESERVED_WORDS.has(token.toUpperCase())) return token;
      throw invalid(`Attribute name is a reserved keyword; reserved keyword: ${token}`);
    }
    const name = this.#substitutions.ExpressionAttributeNames?.[token];
    if (!name) throw invalid(`An expression attribute name used in the document path is not defined: ${token}`);
    this.#used.add(token);
    return name;
  }

  path(): Path {
    const path: Path = [this.name()];
    while (true) {
      if (this.accept('.')) path.push(this.name());
      else if (this.accept('[')) {
        path.push(Number(this.next()));
        this.expect(']');
      } else return path;
    }
  }

  operand(): (item: Item) => Value | undefined {
    if (this.peek()?.startsWith(':')) {
      const value = this.value();
      return () => value;
    }
    const path = this.path();
    return (item) => valueAt(item, path);
  }
}
