const KEY_LENGTH = 3;
const KEYS = 32 ** KEY_LENGTH;

/**
 * A test that passes every text that one of the patterns matches, and few others, in one pass. V8 runs the same
 * patterns joined by `|` at only about 10 MB/s.
 */
export function prefilterFor(patterns: RegExp[]): (text: string) => boolean {
  const wordsByKey = new Array<string[] | undefined>(KEYS);
  for (const word of patterns.flatMap(requiredWords)) {
    let key = 0;
    for (let at = 0; at < KEY_LENGTH; at++) key = roll(key, word.charCodeAt(at));
    wordsByKey[key] = [...(wordsByKey[key] ?? []), word];
  }

  return (text) => {
    const lower = text.toLowerCase();
    for (let at = 0, key = 0; at < lower.length; at++) {
      key = roll(key, lower.charCodeAt(at));
      const words = wordsByKey[key];
      if (!words) continue;
      for (const word of words) if (lower.startsWith(word, at + 1 - KEY_LENGTH)) return true;
    }
    return false;
  };
}

function roll(key: number, code: number): number {
  return ((key << 5) | (code & 31)) & (KEYS - 1);
}

/** For each alternative, the longest plain text that it cannot match without. */
function requiredWords({ source }: RegExp): string[] {
  const GAP = '.';
  let plain = source.replace(/\\./g, GAP).replace(/\[[^\]]*\]/g, GAP);
  while (plain.includes('(')) plain = plain.replace(/\([^()]*\)/g, GAP);
  return plain.split('|').map((alternative) => {
    const runs = alternative.split(/.(?:[?*+]|\{[\d,]+\})|[.^$]/);
    const word = runs.reduce((longest, run) => (run.length > longest.length ? run : longest));
    if (word.length < KEY_LENGTH)
      throw new RangeError(`Each alternative of /${source}/ needs plain text outside its groups.`);
    return word.toLowerCase();
  });
}
