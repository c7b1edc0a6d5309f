import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { generateModels, MODELS_FILE } from './api-models.ts';

writeFileSync(MODELS_FILE, JSON.stringify(await generateModels()));
execFileSync('biome', ['format', '--write', fileURLToPath(MODELS_FILE)]);
