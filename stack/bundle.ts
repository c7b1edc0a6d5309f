import { basename, join } from 'node:path';
import { build } from 'esbuild';
import type { FunctionName } from './functions.ts';

export const PACKAGE_ROOT = join(import.meta.dirname, '..');

export type Files = Record<string, Uint8Array>;

/** A module with all that it imports, as `index.mjs` and the chunks that it loads only when it needs them. */
export async function bundle(entryPoint: string): Promise<Files> {
  const { outputFiles } = await build({
    entryPoints: { index: entryPoint },
    absWorkingDir: PACKAGE_ROOT,
    outdir: 'bundle',
    outExtension: { '.js': '.mjs' },
    write: false,
    bundle: true,
    splitting: true,
    minify: true,
    format: 'esm',
    platform: 'node',
    target: 'node24',
    mainFields: ['module', 'main'],
    legalComments: 'eof',
    logLevel: 'error',
    // A few of the SDK's dependencies are CommonJS, and `require` Node's own modules.
    banner: {
      js: "import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);",
    },
  });
  return Object.fromEntries(outputFiles.map(({ path, contents }) => [basename(path), contents]));
}

export function bundleFunction(name: FunctionName): Promise<Files> {
  return bundle(join(PACKAGE_ROOT, 'functions', `${name}.ts`));
}
