import { DefinitionError, readDefinition } from '../shared/config/load.ts';
import { problemLines } from '../shared/config/read/problem.ts';
import type { Definition } from '../shared/config/schema/definition.ts';
import { refusedRuns } from './plan/refused-runs.ts';
import { printWarning } from './terminal/output.ts';

/** Loads the definition, and prints its warnings to stderr. With `strict`, they are errors. */
export async function loadWithWarnings(path: string, { strict = false } = {}): Promise<Definition> {
  const { definition, warnings: found, locate } = readDefinition(path);
  const warnings = [...found, ...locate(await refusedRuns(definition))];
  if (strict && warnings.length > 0) throw new DefinitionError(path, warnings);
  for (const line of problemLines(path, warnings)) printWarning(line);
  return definition;
}
