import { expect, it } from 'vitest';
import { bundleFunctions } from '../../stack/bundle.ts';

const bundles = await bundleFunctions();

/** The code that a function compiles before it can be invoked. */
function loadedAtStart(name: string): string {
  const textOf = (file) => Buffer.from(bundles.get(name)[file]).toString();
  const files = new Set(['index.mjs']);
  for (const file of files) {
    for (const [, imported] of textOf(file).matchAll(/(?:from|import)"\.\/([^"]+)"/g)) files.add(imported);
  }
  return [...files].map(textOf).join('\n');
}

it.each(['plan', 'diagnose'])('%s loads the descriptions of only the S3 operations that are used', (name) => {
  const code = loadedAtStart(name);
  expect(code.includes('"ListObjectsV2Request"')).toBe(true);
  expect(code.includes('"PutBucketLifecycleConfigurationRequest"')).toBe(false);
});

it.each(['sweep', 'poll'])('%s starts with no SDK client of S3 or of a target', (name) => {
  const services = loadedAtStart(name).match(/(?<="com\.amazonaws\.)\w+(?=")/g);
  expect(services).toContain('dynamodb');
  expect(services.filter((service) => /^(s3|emr|servicecatalog)/.test(service))).toEqual([]);
});
