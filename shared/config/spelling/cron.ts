import { DAY_NAMES, EVENTBRIDGE_FIELDS, fieldProblem, partsOf, UNIX_DAY_OF_WEEK } from './cron-fields.ts';
import type { Spelling } from './spelling.ts';

const SHORTHANDS = new Map([
  ['@HOURLY', '0 * * * *'],
  ['@DAILY', '0 0 * * *'],
  ['@MIDNIGHT', '0 0 * * *'],
  ['@WEEKLY', '0 0 * * 0'],
  ['@MONTHLY', '0 0 1 * *'],
  ['@YEARLY', '0 0 1 1 *'],
  ['@ANNUALLY', '0 0 1 1 *'],
]);

const SIX_FIELDS = 'The six fields are minute, hour, day of month, month, day of week and year; none is for seconds.';

function unixDay(text: string): number {
  return DAY_NAMES.includes(text) ? DAY_NAMES.indexOf(text) : Number(text);
}

/** Unix counts Sunday as 0 or 7, EventBridge as 1; and EventBridge has no steps in this field. */
function eventBridgeDays(item: string): string[] {
  const shifted = (day: number): string => String((day % 7) + 1);
  const { from = '*', to, step } = partsOf(item);
  const first = from === '*' ? 0 : unixDay(from);
  const last = to === undefined ? 7 : unixDay(to);
  if (step === undefined && (to === undefined || (first <= last && last < 7))) {
    return [item.replace(/(?<![#\d])\d+/g, (day) => shifted(Number(day)))];
  }
  const span = last < first ? last + 7 - first : last - first;
  const stride = Number(step ?? 1);
  return Array.from({ length: Math.floor(span / stride) + 1 }, (_, index) => shifted(first + index * stride));
}

function fromSixFields(fields: string[]): Spelling {
  const problems = EVENTBRIDGE_FIELDS.flatMap((field, index) => fieldProblem(fields[index] ?? '', field) ?? []);
  if (problems.length > 0) return { refused: [...problems, ...(fields[5] === '*' ? [] : [SIX_FIELDS])].join(' ') };
  if ((fields[2] === '?') === (fields[4] === '?')) {
    return { refused: `EventBridge needs ? in exactly one of the two day fields. ${SIX_FIELDS}` };
  }
  return fields.join(' ');
}

function fromFiveFields([minute = '', hour = '', day = '', month = '', weekday = '']: string[]): Spelling {
  const isAny = (field: string): boolean => field === '*' || field === '?';
  if (isAny(weekday)) return fromSixFields([minute, hour, isAny(day) ? '*' : day, month, '?', '*']);
  if (!isAny(day)) {
    return { refused: 'EventBridge cannot restrict both the day of month and the day of week. Make one of them *.' };
  }
  const problem = fieldProblem(weekday, UNIX_DAY_OF_WEEK);
  if (problem) return { refused: problem };
  const days = new Set(weekday.split(',').flatMap(eventBridgeDays));
  return fromSixFields([minute, hour, '?', month, [...days].join(','), '*']);
}

export function spellCron(written: string): Spelling {
  const text = written.trim().toUpperCase();
  const wrapped = /^CRON ?\((.*)\)$/.exec(text)?.[1];
  const fields = (wrapped?.trim() ?? SHORTHANDS.get(text) ?? text).split(/\s+/);
  if (fields.length === 6) return fromSixFields(fields);
  if (fields.length !== 5) {
    return { refused: `A cron expression has five fields (0 2 * * *) or six (0 2 * * ? *), not ${fields.length}.` };
  }
  if ((wrapped !== undefined || fields.includes('?')) && /(^|[,-])\d/.test(fields[4] ?? '')) {
    return {
      refused:
        "This looks like EventBridge's cron, where 1 is Sunday, but has the five fields of Unix, where 1 is Monday. " +
        'Name the days (MON), or add the year field.',
    };
  }
  return fromFiveFields(fields);
}
