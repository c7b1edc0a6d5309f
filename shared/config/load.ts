import { buildTree } from './read/build-tree.ts';
import { checkDefinition } from './read/check.ts';
import { decode } from './read/decode.ts';
import { readFile } from './read/file.ts';
import { DefinitionError, Unreadable } from './read/problem.ts';
import { parseSyntax } from './read/syntax.ts';
import type { Definition } from './schema/definition.ts';

export { DefinitionError };

function read(source: string | Uint8Array, fileName: string): Definition {
  const syntax = parseSyntax(decode(source));
  if (!syntax.root && syntax.errors.length === 0) {
    throw new Unreadable('The definition is empty. It needs version and pipelines; `dropjar init` writes a start.');
  }
  const tree = buildTree(syntax);
  const checked = checkDefinition(tree.root, syntax.errors.length === 0);

  // From the first syntax error on, the tree is the parser's guess.
  const lastSoundLine = Math.min(...syntax.errors.map(({ line }) => line - 1));
  const misread = new Set(tree.problems.map(({ line, column }) => `${line}:${column}`));
  const others = [
    ...tree.problems,
    ...checked.problems.filter(({ line, column }) => !misread.has(`${line}:${column}`)),
  ];
  const problems = [...syntax.errors, ...others.filter(({ line }) => line <= lastSoundLine)];
  if (problems.length > 0 || !checked.value) throw new DefinitionError(fileName, problems);
  return checked.value;
}

function readFrom(source: () => string | Uint8Array, fileName: string): Definition {
  try {
    return read(source(), fileName);
  } catch (error) {
    throw error instanceof Unreadable ? new DefinitionError(fileName, [error.problem]) : error;
  }
}

export function loadDefinition(path: string): Definition {
  return readFrom(() => readFile(path), path);
}

/** Returns the definition normalised, with `defaults` merged in, or throws a DefinitionError with every problem. */
export function parseDefinition(source: string | Uint8Array, fileName = 'pipelines.yml'): Definition {
  return readFrom(() => source, fileName);
}
