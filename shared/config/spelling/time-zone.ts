import type { Spelling } from './spelling.ts';
import { didYouMean, quoted } from './suggestion.ts';

function resolved(name: string): string | undefined {
  try {
    return new Intl.DateTimeFormat('en', { timeZone: name }).resolvedOptions().timeZone;
  } catch {
    return undefined;
  }
}

function recased(name: string): string {
  if (/^[A-Z]\w*(\/[A-Z][\w+-]*)+$/.test(name) && /[a-z]/.test(name)) return name;
  return name.toLowerCase().replace(/\b(us|utc|gmt)\b|(?<![a-z])[a-z]/g, (start) => start.toUpperCase());
}

export function spellTimeZone(written: string): Spelling {
  const name = written.trim();
  if (/^(utc|gmt)$/i.test(name)) return 'UTC';
  // Intl also takes offsets and abbreviations, but IST is India, Ireland or Israel.
  const known = name.includes('/') ? resolved(name) : undefined;
  // Intl answers some current names with an older one: Asia/Kolkata with Asia/Calcutta.
  if (known) return known.toLowerCase() === name.toLowerCase() ? known : recased(name);
  const example = 'Write an area and a city, such as Europe/Berlin, or UTC.';
  const advice = name.length > 4 ? didYouMean(name, Intl.supportedValuesOf('timeZone'), example) : example;
  return { refused: `${quoted(name)} is not an IANA time zone. ${advice}` };
}
