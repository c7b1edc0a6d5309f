import { table } from '../terminal/table.ts';
import { indented, oneLine, plain, styled } from '../terminal/text.ts';
import type { Result } from './check.ts';
import type { Outcome } from './selftest.ts';

const COLOURS = { passed: 'green', failed: 'red', unchecked: 'dim' } as const;
const MARGIN = ' '.repeat(11);

export function linesOf({ checks, assumptions }: Outcome): string[] {
  const settled = assumptions.flatMap(({ question, seen }) => (seen === null ? [] : [[question, oneLine(`${seen}`)]]));
  const counts = Object.keys(COLOURS).map((each) => `${checks.filter(({ status }) => status === each).length} ${each}`);
  return [
    ...checks.map(lineOf),
    ...(settled.length > 0
      ? ['', 'What AWS does not document, as seen here:', indented(table(settled).join('\n'))]
      : []),
    '',
    `${counts.join(', ')}.`,
  ];
}

function lineOf({ status, name, detail }: Result): string {
  const text = indented(plain(detail), MARGIN).trimStart();
  return `${styled(COLOURS[status], status.padEnd(MARGIN.length))}${styled('bold', name)}: ${text}`;
}
