import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { lstat, mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { descendantsOf, stillLiving } from '../local/processes.ts';
import { answerOf, ROOT, scratchFolder } from './product/cli.ts';
import { seenBy } from './product/probe.ts';
import { inputOf, latestRatings } from './product/ratings.ts';
import { startLocal } from './product/stack.ts';

const npm = async (cwd, ...args) => (await promisify(execFile)('npm', args, { cwd })).stdout;

const place = { cwd: '', bin: '' };
let folder = '';
let asInstalled: string[];

/** A folder's time changes too when a file comes and goes. */
async function installedFiles() {
  const modules = join(place.cwd, 'node_modules');
  const paths = await readdir(modules, { recursive: true });
  return Promise.all(paths.sort().map(async (path) => `${path} ${(await lstat(join(modules, path))).mtimeMs}`));
}

beforeAll(async () => {
  folder = await scratchFolder();
  place.cwd = join(folder, 'my project');
  place.bin = join(place.cwd, 'node_modules/.bin/dropjar');
  await mkdir(place.cwd);
  await writeFile(join(place.cwd, 'package.json'), '{}');
  const tarball = (await npm(ROOT, 'pack', '--silent', '--pack-destination', folder)).trim();
  await npm(place.cwd, 'install', '--prefer-offline', '--no-audit', '--no-fund', join(folder, tarball));
  asInstalled = await installedFiles();
});
afterAll(() => rm(folder, { recursive: true, force: true }));

describe("dropjar, installed from npm pack's tarball", () => {
  it('starts a project that is valid, with a schema for editors', async () => {
    await answerOf(['init', 'pyspark'], place);
    expect(await answerOf(['validate'], place)).toMatchObject({ pipelines: { averages: { job: { kind: 'spark' } } } });
    const [, schema] = /\$schema=(\S+)/.exec(await readFile(join(place.cwd, 'pipelines.yml'), 'utf8'));
    expect(existsSync(join(place.cwd, schema))).toBe(true);
  });

  it('packages the stack', async () => {
    await answerOf(['package', '--out', 'build'], place);
    expect(await readdir(join(place.cwd, 'build'))).toEqual(
      expect.arrayContaining(['cloudformation-template-update-stack.json', 'on-upload.zip', 'submit.zip']),
    );
  });

  it('runs an upload on the local stack, runs it again for the input {}, and leaves no process behind', async ({
    onTestFinished,
  }) => {
    const stack = await startLocal(place);
    onTestFinished(() => stack.stop());
    const drop = () => stack.bucket.put('scripts/average_1.py', 'print("SAW 1")\n');
    const runs = [await stack.runs.after(drop, 'averages'), await stack.runs.byHand({})];
    expect(await Promise.all(runs.map((run) => seenBy(stack, run)))).toEqual([1, 1]);

    const processes = descendantsOf(stack.pid);
    expect(processes).not.toEqual([]);
    expect(await stack.stop()).toBe(0);
    expect(stillLiving(processes)).toEqual([]);
  });

  it('runs the demo', async () => {
    expect(await answerOf(['demo'], place)).toMatchObject({
      status: 'SUCCEEDED',
      rows: latestRatings(inputOf('spark')),
    });
  });

  it('has written nothing into node_modules', async () => {
    expect(new Set(await installedFiles()).symmetricDifference(new Set(asInstalled))).toEqual(new Set());
  });
});
