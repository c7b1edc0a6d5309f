import { matchesEventWildcard } from '../wildcard.ts';
import { Unsupported } from '../wire/errors.ts';

export interface Pattern {
  [field: string]: Pattern | unknown[];
}

const TEXT_TESTS: Record<string, (wanted: string, text: string) => boolean> = {
  prefix: (wanted, text) => text.startsWith(wanted),
  suffix: (wanted, text) => text.endsWith(wanted),
  'equals-ignore-case': (wanted, text) => text.toLowerCase() === wanted.toLowerCase(),
  wildcard(wanted, text) {
    if (/(^|[^\\])\*\*/.test(wanted)) throw new Error(`EventBridge refuses consecutive wildcards: ${wanted}`);
    return matchesEventWildcard(wanted, text);
  },
};

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

function isExcluded(exclusion: unknown, value: unknown): boolean {
  if (Array.isArray(exclusion) || !isObject(exclusion)) return [exclusion].flat().includes(value);
  return Object.entries(exclusion).some(([name, list]) => [list].flat().some((one) => fits({ [name]: one }, value)));
}

function fits(matcher: unknown, value: unknown): boolean {
  if (!isObject(matcher)) return matcher === value;
  const [name = '', argument] = Object.entries(matcher)[0] ?? [];
  if (name === 'exists') return argument === (value !== undefined && !isObject(value));
  if (name === 'anything-but') return value !== undefined && !isExcluded(argument, value);
  const test = TEXT_TESTS[name];
  if (!test || typeof argument !== 'string') throw new Unsupported(`the event pattern ${JSON.stringify(matcher)}`);
  return typeof value === 'string' && test(argument, value);
}

export function matchesPattern(pattern: Pattern, event: unknown): boolean {
  return Object.entries(pattern).every(([field, wanted]) => {
    if (field === '$or') return (wanted as Pattern[]).some((branch) => matchesPattern(branch, event));
    if (!isObject(wanted)) throw new Error(`EventBridge refuses a pattern whose "${field}" is no object or array.`);
    const found = isObject(event) ? event[field] : undefined;
    const values = Array.isArray(found) && found.length > 0 ? found : [found];
    if (!Array.isArray(wanted)) return values.some((value) => matchesPattern(wanted, value));
    return wanted.some((matcher) => values.some((value) => fits(matcher, value)));
  });
}

/** EventBridge refuses a pattern with an empty list or map anywhere in it. */
export function hasEmptyPart(pattern: unknown): boolean {
  return isObject(pattern) && (Object.keys(pattern).length === 0 || Object.values(pattern).some(hasEmptyPart));
}
