import { existsSync } from 'node:fs';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import type { Running } from '../../local/emr/ports.ts';
import { connectTo } from '../../local/emulator/clients.ts';
import { spawnGroup } from '../../local/processes/group.ts';
import { clusterFolder } from '../../local/runner/execution.ts';
import { createRunner, type ProcessRunner } from '../../local/runner/index.ts';
import { PATIENTLY } from './probed-emulator.ts';
import { stillLiving } from './processes.ts';

// These steps call neither AWS nor Spark.
const NOWHERE = 'http://127.0.0.1:9';
const spark = { home: '', python: '', jars: '' };

let root: string;
let runner: ProcessRunner;

beforeEach(async () => {
  root = await mkdtemp('/tmp/dropjar-test-');
  const endpoints = { emulator: NOWHERE, emr: NOWHERE };
  runner = createRunner(Promise.resolve({ root, endpoints, spark, s3: connectTo(NOWHERE).s3, progress: () => {} }));
});
afterEach(async () => {
  vi.unstubAllEnvs();
  await runner.close();
  await rm(root, { recursive: true });
});

function step(args: string[], fields = {}): Running {
  return runner.start({
    kind: 'step',
    clusterId: 'j-1',
    stepId: 's-1',
    jar: 'command-runner.jar',
    args,
    configurations: [],
    ...fields,
  });
}

function written(name: string): Promise<string> {
  return vi.waitUntil(() => readFile(join(clusterFolder(root, 'j-1'), name), 'utf8').catch(() => ''), PATIENTLY);
}

it('passes any text through a shim unchanged', async () => {
  const words = ["it's", '$(pwd) `pwd` ${HOME}', 'ends in a newline\n', '', '\\', 'größe'];
  expect(await step(['sudo', 'sh', '-c', 'printf "%s|" "$@" > words', 'sh', ...words]).ended).toEqual({ code: 0 });
  expect(await written('words')).toBe(`${words.join('|')}|`);
});

it("keeps the user's AWS, proxy and Spark settings from a step", async () => {
  for (const name of ['AWS_PROFILE', 'AWS_SESSION_TOKEN', 'AWS_ENDPOINT_URL_S3', 'http_proxy', 'SPARK_CONF_DIR']) {
    vi.stubEnv(name, 'the-users-own');
  }
  await step(['sh', '-c', 'env > env']).ended;
  expect(await written('env')).toContain(`AWS_ENDPOINT_URL=${NOWHERE}`);
  expect((await written('env')).includes('the-users-own')).toBe(false);
});

it('lets a step end gracefully on SIGTERM, and kills what it leaves behind', async () => {
  const running = step([
    'sudo',
    'bash',
    '-c',
    'trap "exit 7" TERM; sh -c \'trap "" TERM; echo $$ > pid; sleep 3600\' & wait',
  ]);
  const child = { pid: Number(await written('pid')) };
  running.kill('SIGTERM');
  expect(await running.ended).toMatchObject({ code: 7 });
  await expect.poll(() => stillLiving([child]), PATIENTLY).toEqual([]);
});

it('never starts a step that is killed first', async () => {
  const running = step(['touch', 'started']);
  running.kill('SIGKILL');
  expect(await running.ended).toEqual({ code: 137 });
  expect(existsSync(join(clusterFolder(root, 'j-1'), 'started'))).toBe(false);
});

it('gives the words of a step with a runtime role to a shell, as EMR does', async () => {
  const args = ['printf', '%s,', 'two words', '"kept together"', '>', 'words'];
  expect(await step(args, { hasRuntimeRole: true }).ended).toEqual({ code: 0 });
  expect(await written('words')).toBe('two,words,kept together,');
});

it('kills the groups that a process has noted in pid files, with the process', async () => {
  const detach = `const { pid } = child_process.spawn('sleep', ['3600'], { detached: true });
    fs.writeFileSync('container.pid', pid + '\\n');`;
  const group = spawnGroup(process.execPath, ['-e', detach], { cwd: root, pidFiles: join(root, '*.pid') });
  const pid = Number(
    await vi.waitUntil(() => readFile(join(root, 'container.pid'), 'utf8').catch(() => ''), PATIENTLY),
  );
  expect(stillLiving([{ pid }])).toHaveLength(1);
  await group.destroy();
  await expect.poll(() => stillLiving([{ pid }]), PATIENTLY).toEqual([]);
});
