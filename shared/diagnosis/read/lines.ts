import type { Source } from '../source.ts';
import { unwrapCliJson } from './cli-json.ts';
import { decode } from './decode.ts';

// No pattern ever sees more than this, which bounds both memory and backtracking.
const LONGEST_LINE = 4000;
// The parts of a longer line overlap, so that a cut cannot hide a message.
const OVERLAP = 400;

// biome-ignore lint/suspicious/noControlCharactersInRegex: colour codes start with ESC
const INVISIBLE = /\x1b\[[0-9;?]{0,40}[A-Za-z]|\ufeff/g;
// A stack trace inside a JSON log record, or inside a string that some tool printed with its escapes.
const ESCAPED_TRACE = /\\n(?:\\tat |Caused by: | {2}File )/;

/** Calls back with each line of the content: without colours, and cut up when very long. */
export async function readLines(content: Source['content'], onLine: (line: string) => void): Promise<void> {
  function emit(text: string): void {
    let rest = text;
    for (; rest.length > LONGEST_LINE; rest = rest.slice(LONGEST_LINE - OVERLAP)) onLine(rest.slice(0, LONGEST_LINE));
    onLine(rest);
  }

  let unfinished = '';
  for await (const piece of unwrapCliJson(decode(content))) {
    const lines = tidy(unfinished + piece).split('\n');
    unfinished = lines.pop() ?? '';
    for (const line of lines) emit(line);
    for (; unfinished.length > LONGEST_LINE; unfinished = unfinished.slice(LONGEST_LINE - OVERLAP)) {
      onLine(unfinished.slice(0, LONGEST_LINE));
    }
  }
  emit(unfinished.replace(/\r$/, ''));
}

function tidy(raw: string): string {
  let text = raw;
  if (text.includes('\x1b') || text.includes('\ufeff')) text = text.replace(INVISIBLE, '');
  // A lone CR ends a line of Spark's progress bar. One at the very end may yet be followed by its LF.
  if (text.includes('\r')) text = text.replace(/\r\n|\r(?!$)/g, '\n');
  if (text.includes('\\n') && ESCAPED_TRACE.test(text)) {
    text = text.replaceAll('\\n', '\n').replaceAll('\\t', '\t').replaceAll('\\"', '"');
  }
  return text;
}
