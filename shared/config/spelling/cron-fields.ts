import { quoted } from './suggestion.ts';

export interface CronField {
  name: string;
  min: number;
  max: number;
  /** Names for the values, from `min` up. */
  words?: string[];
  /** Forms that stand alone in the field; a number they capture is a value. */
  special?: RegExp;
  noSteps?: boolean;
}

export const DAY_NAMES = ['SUN', 'MON', 'TUE', 'WED', 'THU', 'FRI', 'SAT'];
const MONTH_NAMES = ['JAN', 'FEB', 'MAR', 'APR', 'MAY', 'JUN', 'JUL', 'AUG', 'SEP', 'OCT', 'NOV', 'DEC'];

const DAY_OF_WEEK = { name: 'day of week', words: DAY_NAMES, max: 7 };

export const UNIX_DAY_OF_WEEK: CronField = { ...DAY_OF_WEEK, min: 0, special: /^(\d|[A-Z]{3})(?:L|#[1-5])$/ };

export const EVENTBRIDGE_FIELDS: CronField[] = [
  { name: 'minute', min: 0, max: 59 },
  { name: 'hour', min: 0, max: 23 },
  { name: 'day of month', min: 1, max: 31, special: /^(?:\?|LW?|L-[12]?\d|(\d+)W)$/ },
  { name: 'month', min: 1, max: 12, words: MONTH_NAMES },
  { ...DAY_OF_WEEK, min: 1, special: /^(?:\?|L|(\d|[A-Z]{3})(?:L|#[1-5]))$/, noSteps: true },
  { name: 'year', min: 1970, max: 2199 },
];

export function partsOf(item: string): { from?: string; to?: string; step?: string } {
  const [, from, to, step] = /^(\*(?!-)|\w+)(?:-(\w+))?(?:\/(\d+))?$/.exec(item) ?? [];
  return { from, to, step };
}

function isValue(text: string, { min, max, words = [] }: CronField): boolean {
  return words.includes(text) || (/^\d{1,4}$/.test(text) && Number(text) >= min && Number(text) <= max);
}

function isItem(item: string, field: CronField): boolean {
  const { from, to, step } = partsOf(item);
  if (from === undefined || (from !== '*' && !isValue(from, field))) return false;
  if (to !== undefined && !isValue(to, field)) return false;
  return step === undefined || (!field.noSteps && Number(step) >= 1 && Number(step) <= field.max);
}

export function fieldProblem(text: string, field: CronField): string | undefined {
  const special = field.special?.exec(text);
  const valid = special
    ? special[1] === undefined || isValue(special[1], field)
    : text.split(',').every((item) => isItem(item, field));
  if (valid) return undefined;
  const words = field.words ? ` or ${field.words[0]}-${field.words.at(-1)}` : '';
  const forms = field.noSteps ? 'lists and ranges' : `lists, ranges and steps up to /${field.max}`;
  return `${quoted(text)} is not a valid ${field.name}: use ${field.min}-${field.max}${words}, with ${forms}.`;
}
