import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { present } from '../shared/aws/present.ts';
import { FUNCTIONS } from './functions.ts';

export const PACKAGE_ROOT = join(import.meta.dirname, '..');

export type Files = Record<string, Uint8Array>;

/**
 * Bundles each module as `index.mjs` and the chunks that it imports, some of them only when they are needed.
 * All in one build, because most of the time goes into reading the SDK.
 */
export async function bundle(entryPoints: Record<string, string>): Promise<Map<string, Files>> {
  const { outputFiles, metafile } = await build({
    entryPoints,
    absWorkingDir: PACKAGE_ROOT,
    outdir: 'bundle',
    outExtension: { '.js': '.mjs' },
    write: false,
    metafile: true,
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
  const contentsOf = new Map(outputFiles.map(({ path, contents }) => [basename(path), contents]));

  function filesOf(name: string): Files {
    const files: Files = {};
    const reached = new Set([`bundle/${name}.mjs`]);
    for (const path of reached) {
      const file = basename(path);
      files[file === `${name}.mjs` ? 'index.mjs' : file] = present(contentsOf.get(file), path);
      for (const each of metafile.outputs[path]?.imports ?? []) if (!each.external) reached.add(each.path);
    }
    return files;
  }
  return new Map(Object.keys(entryPoints).map((name) => [name, filesOf(name)]));
}

export function bundleFunctions(): Promise<Map<string, Files>> {
  return bundle(Object.fromEntries(FUNCTIONS.map((name) => [name, join(PACKAGE_ROOT, 'functions', `${name}.ts`)])));
}
