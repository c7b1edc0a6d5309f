import { distance } from 'fastest-levenshtein';

const LONGEST_WORD = 100;

function folded(word: string): string {
  return word.toLowerCase().replace(/[\s_-]/g, '');
}

function gap(written: string, known: string): number {
  const edits = distance(written, known);
  // Levenshtein counts two swapped letters as two edits, which is too many for a short word.
  const swapped = edits === 2 && [...written].sort().join('') === [...known].sort().join('');
  if (swapped) return 1;
  if (edits <= Math.min(3, Math.max(1, Math.floor(known.length / 3)))) return edits;
  const [short = '', long = ''] = [written, known].sort((a, b) => a.length - b.length);
  return short.length >= 3 && (long.startsWith(short) || long.endsWith(short)) ? edits : Number.POSITIVE_INFINITY;
}

export function closest(written: string, known: readonly string[]): string | undefined {
  if (written.length > LONGEST_WORD) return undefined;
  const gaps = known.map((word) => gap(folded(written), folded(word)));
  const least = gaps.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY);
  return Number.isFinite(least) ? known[gaps.indexOf(least)] : undefined;
}

export function didYouMean(written: string, known: readonly string[], otherwise: string): string {
  const word = closest(written, known);
  return word === undefined ? otherwise : `Did you mean "${word}"?`;
}

export function quoted(text: string): string {
  return `"${text.length > LONGEST_WORD ? `${text.slice(0, LONGEST_WORD)}…` : text}"`;
}

export function oneOf(words: readonly string[]): string {
  return new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(words);
}
