import type { ChildProcess } from 'node:child_process';
import { createInterface } from 'node:readline';

const KEPT_LINES = 20;

/** Drains a child's output, and returns a function that gives its last lines for an error message. */
export function followOutput(child: ChildProcess, onLine?: (line: string) => void): () => string {
  const lines: string[] = [];
  for (const input of [child.stdout, child.stderr]) {
    if (!input) continue;
    createInterface({ input }).on('line', (line) => {
      if (lines.push(line) > KEPT_LINES) lines.shift();
      onLine?.(line);
    });
  }
  return () => lines.join('\n');
}
