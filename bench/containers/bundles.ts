import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bundle, bundleFunctions } from '../../stack/bundle.ts';

export const BARE = 'bare';

/** Lays out each shipped bundle, and the baseline, in a folder of its name. */
export async function withBundles<Result>(work: (root: string) => Promise<Result>): Promise<Result> {
  const root = await mkdtemp(join(tmpdir(), 'dropjar-bench-'));
  try {
    // In a build of its own, so that it does not load chunks made for the functions.
    const bare = await bundle({ [BARE]: join(import.meta.dirname, 'bare.ts') });
    for (const [name, files] of [...(await bundleFunctions()), ...bare]) {
      await mkdir(join(root, name));
      for (const [file, content] of Object.entries(files)) await writeFile(join(root, name, file), content);
    }
    return await work(root);
  } finally {
    await rm(root, { recursive: true, force: true });
  }
}
