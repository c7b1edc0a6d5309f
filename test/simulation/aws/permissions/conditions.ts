import { matchesPolicyWildcard } from '../wildcard.ts';
import { Unsupported } from '../wire/errors.ts';
import type { Need } from './need.ts';

type Wanted = string | boolean | (string | boolean)[];
export type Conditions = Record<string, Record<string, Wanted>>;

const same = (wanted: string, value: string) => wanted === value;

const COMPARISONS: Record<string, (wanted: string, value: string) => boolean> = {
  StringEquals: same,
  StringLike: matchesPolicyWildcard,
  ArnEquals: matchesPolicyWildcard,
  ArnLike: matchesPolicyWildcard,
  Bool: same,
};

const OPERATOR = /^(?:(ForAllValues|ForAnyValue):)?(String|Arn|Bool)(Not)?(Equals|Like)?(IfExists)?$/;

function holds(operator: string, wanted: string[], values: string[]): boolean {
  if (operator === 'Null') return wanted.includes(String(values.length === 0));
  const [, quantifier, type, negated, relation = '', ifExists] = OPERATOR.exec(operator) ?? [];
  const compare = COMPARISONS[`${type}${relation}`];
  if (!compare) throw new Unsupported(`the condition operator ${operator}`);
  const fits = (value: string) => wanted.some((one) => compare(one, value)) !== Boolean(negated);
  if (quantifier === 'ForAllValues') return values.every(fits);
  if (values.length === 0) return Boolean(ifExists || (negated && !quantifier));
  return values.some(fits);
}

export function conditionsHold(conditions: Conditions, need: Need): boolean {
  const given = Object.entries({ 'aws:SecureTransport': 'true', ...need.keys });
  const keys = new Map(given.map(([key, value]) => [key.toLowerCase(), value]));
  return Object.entries(conditions).every(([operator, tests]) =>
    Object.entries(tests).every(([key, wanted]) =>
      holds(operator, [wanted].flat().map(String), [keys.get(key.toLowerCase()) ?? []].flat()),
    ),
  );
}
