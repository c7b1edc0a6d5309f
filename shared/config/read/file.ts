import { closeSync, openSync, readSync } from 'node:fs';
import { MAX_FILE_BYTES } from './limits.ts';
import { Unreadable } from './problem.ts';

const CAUSES = new Map([
  ['ENOENT', 'There is no such file. Run `dropjar init` to start a project here, or name a definition with -c.'],
  ['EISDIR', 'This is a folder. Name the definition file in it.'],
  ['EACCES', 'You have no permission to read this file.'],
]);

// A pipe has no size to ask for, so reading simply stops one byte past the limit.
function readPastLimit(descriptor: number): Uint8Array {
  const buffer = Buffer.alloc(MAX_FILE_BYTES + 1);
  let length = 0;
  for (;;) {
    const read = readSync(descriptor, buffer, length, buffer.length - length, null);
    length += read;
    if (read === 0 || length === buffer.length) return buffer.subarray(0, length);
  }
}

export function readFile(path: string): Uint8Array {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    return readPastLimit(descriptor);
  } catch (error) {
    const code = error instanceof Error && 'code' in error ? String(error.code) : String(error);
    throw new Unreadable(CAUSES.get(code) ?? `The file cannot be read (${code}).`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
