import { createInterface } from 'node:readline';
import { plain } from './text.ts';

/** Asks on stderr, and gives the next line of stdin, or undefined if there is none. */
export async function ask(question: string): Promise<string | undefined> {
  process.stderr.write(`${plain(question)} `);
  const lines = createInterface({ input: process.stdin });
  try {
    for await (const line of lines) return line.trim();
    process.stderr.write('\n');
    return undefined;
  } finally {
    lines.close();
  }
}

/** With no terminal there is nobody to ask, so a script goes on. */
export async function confirm(question: string): Promise<boolean> {
  return !process.stdin.isTTY || /^y(es)?$/i.test((await ask(`${question} [y/N]`)) ?? '');
}
