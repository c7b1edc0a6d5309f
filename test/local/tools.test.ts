import { mkdtemp, readdir, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { installOnce } from '../../local/tools/cache.ts';
import { installSignal, runInstaller } from '../../local/tools/command.ts';
import { installEmulator, installSpark, requireJavac } from '../../local/tools/index.ts';

const quietly = (): void => {};
let cache: string;

beforeEach(async () => {
  cache = await mkdtemp(join(tmpdir(), 'dropjar-test-'));
  vi.stubEnv('DROPJAR_CACHE', cache);
});
afterEach(async () => {
  vi.unstubAllEnvs();
  await rm(cache, { recursive: true });
});

describe('a tool', () => {
  const tool = { name: 'tool', pins: ['1'], install: (folder: string) => writeFile(join(folder, 'whole'), '') };

  it('is installed once, however many ask at the same time', async () => {
    const install = vi.fn(tool.install);
    const folders = await Promise.all([1, 2, 3].map(() => installOnce({ ...tool, install }, quietly)));
    expect(new Set(folders).size).toBe(1);
    expect(install).toHaveBeenCalledOnce();
  });

  it('gets another folder when its pins change', async () => {
    expect(await installOnce({ ...tool, pins: ['2'] }, quietly)).not.toBe(await installOnce(tool, quietly));
  });

  it('goes under XDG_CACHE_HOME when DROPJAR_CACHE is not set', async () => {
    vi.stubEnv('DROPJAR_CACHE', undefined);
    vi.stubEnv('XDG_CACHE_HOME', cache);
    expect(await installOnce(tool, quietly)).toContain(join(cache, 'dropjar', 'tool-'));
  });

  it('is installed afresh after an install that broke off', async () => {
    const install = (folder: string): Promise<void> =>
      runInstaller('fetch it', 'sh', ['-c', 'touch "$0/half"; echo refused >&2; exit 1', folder]);
    const failure = { name: 'InstallError', message: 'Could not fetch it:\nrefused' };
    await expect(installOnce({ ...tool, install }, quietly)).rejects.toMatchObject(failure);
    expect(await readdir(await installOnce(tool, quietly))).toEqual(['.complete', 'whole']);
  });

  it('stops installing when the work that needed it is killed', async () => {
    const killed = new AbortController();
    const install = (): Promise<void> => runInstaller('wait', 'sh', ['-c', 'echo; sleep 3600'], () => killed.abort());
    const installing = installSignal.run(killed.signal, () => installOnce({ ...tool, install }, quietly));
    await expect(installing).rejects.toMatchObject({ name: 'AbortError' });
  });
});

it.each([
  ['Python', () => installEmulator(quietly), /Python 3\.10 or later.*Install it/],
  ['Java', () => installSpark(quietly), /no working `java` on PATH\. Install JDK 17/],
  ['javac', requireJavac, /no working `javac` on PATH\. Install JDK 17/],
])('says how to get %s when it is missing', async (_, need, advice) => {
  vi.stubEnv('PATH', cache);
  vi.stubEnv('JAVA_HOME', undefined);
  await expect(need()).rejects.toMatchObject({
    name: 'MissingPrerequisiteError',
    message: expect.stringMatching(advice),
  });
});
