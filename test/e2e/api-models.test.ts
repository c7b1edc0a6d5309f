import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { generateModels, MODELS_FILE } from '../config/api-models.ts';

it("checks overrides against AWS's own models as they are (npm run api-models)", async () => {
  expect(JSON.parse(readFileSync(MODELS_FILE, 'utf8'))).toEqual(await generateModels());
});
