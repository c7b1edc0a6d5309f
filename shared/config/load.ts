import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { DefinitionError, START } from './read/problem.ts';
import { type Definition, definition } from './schema/definition.ts';

export { DefinitionError };

export function loadDefinition(path: string): Definition {
  return parseDefinition(readFileSync(path), path);
}

export function parseDefinition(source: string | Uint8Array, fileName = 'pipelines.yml'): Definition {
  const { defaults, ...written } = parse(typeof source === 'string' ? source : new TextDecoder().decode(source));
  for (const name in written.pipelines) written.pipelines[name] = { ...defaults, ...written.pipelines[name] };
  const result = definition.safeParse(written);
  if (result.success) return result.data;
  throw new DefinitionError(
    fileName,
    result.error.issues.map(({ path, message }) => ({ ...START, path: path.join('.'), message })),
  );
}
