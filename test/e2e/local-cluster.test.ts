import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  AddJobFlowStepsCommand,
  DescribeStepCommand,
  EMRClient,
  type HadoopJarStepConfig,
  TerminateJobFlowsCommand,
} from '@aws-sdk/client-emr';
import { zipSync } from 'fflate';
import { afterAll, beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { CREDENTIALS } from '../../local/environment.ts';
import { type LocalAws, startLocalAws } from '../../local/index.ts';
import { installAwsCli, installFlink, requireJavac } from '../../local/tools/index.ts';
import { type Bucket, createBucket } from '../local/bucket.ts';
import { command, launchCluster } from '../local/clusters.ts';
import { PATIENTLY } from '../local/probed-emulator.ts';
import { stillLiving } from '../local/processes.ts';

const quietly = (): void => {};

let local: LocalAws;
let bucket: Bucket;
let emr: EMRClient;
let ClusterId: string;

beforeAll(async () => {
  local = await startLocalAws({ progress: quietly, standIn: { quotas: false } });
  await installAwsCli(quietly);
  bucket = await createBucket(local.endpoint, 'data');
  emr = new EMRClient({ endpoint: local.endpoint, credentials: CREDENTIALS });
  const Path = await bucket.put('bootstrap.sh', '#!/bin/sh\nsudo -E tee greeting <<END\n$1\nEND');
  ClusterId = await launchCluster(local.endpoint, {
    LogUri: 's3://data/logs/',
    StepConcurrencyLevel: 2,
    BootstrapActions: [{ Name: 'greet', ScriptBootstrapAction: { Path, Args: ['hello'] } }],
  });
});
afterAll(() => local.stop());

async function addStep(HadoopJarStep: HadoopJarStepConfig): Promise<string | undefined> {
  const Steps = [{ Name: 'step', ActionOnFailure: 'CONTINUE' as const, HadoopJarStep }];
  return (await emr.send(new AddJobFlowStepsCommand({ JobFlowId: ClusterId, Steps }))).StepIds?.[0];
}

function log(stepId: string | undefined, name: string): Promise<string> {
  return bucket.read(`logs/${ClusterId}/steps/${stepId}/${name}.gz`);
}

async function outcome(StepId: string | undefined): Promise<{ state: string; stdout: string; stderr: string }> {
  const state = await vi.waitUntil(async () => {
    const now = (await emr.send(new DescribeStepCommand({ ClusterId, StepId }))).Step?.Status?.State;
    return now !== 'PENDING' && now !== 'RUNNING' && now;
  }, PATIENTLY);
  return { state, stdout: await log(StepId, 'stdout'), stderr: await log(StepId, 'stderr') };
}

const runStep = (step: HadoopJarStepConfig): ReturnType<typeof outcome> => addStep(step).then(outcome);

it('runs a script from S3 where the bootstrap action ran, and passes arguments through no shell', async () => {
  const script = await bucket.put('step.sh', '#!/bin/sh\ncat "$HOME/greeting"; printf "[%s]" "$@"');
  const Jar = 's3://us-east-1.elasticmapreduce/libs/script-runner/script-runner.jar';
  const step = await runStep({ Jar, Args: [script, '$(pwd)', "a 'b'"] });
  expect(step).toEqual({ state: 'COMPLETED', stdout: "hello\n[$(pwd)][a 'b']", stderr: '' });
});

it("copies with s3-dist-cp, whatever the user's AWS profile", async () => {
  await bucket.put('from/deep/file', 'copied');
  vi.stubEnv('AWS_PROFILE', 'the-users-profile');
  onTestFinished(() => void vi.unstubAllEnvs());
  const step = await runStep(command('s3-dist-cp', '--src=s3://data/from', '--dest', 's3://data/to'));
  expect(step).toMatchObject({ state: 'COMPLETED' });
  expect(await bucket.read('to/deep/file')).toBe('copied');
});

it.each([
  [['no-such-program'], 'Cannot run program "no-such-program"'],
  [['hive-script', '--run-hive-script'], 'has only `hive-script --run-hive-script --args'],
  [['s3-dist-cp', '--src', 's3://data/absent', '--dest', 's3://data/to'], 'FileNotFoundException'],
  [['spark-submit', '--class', 'Absent', 's3://data/absent.jar'], 'FileNotFoundException'],
])('fails the step %j and says why', async (args, cause) => {
  expect(await runStep(command(...args))).toMatchObject({ state: 'FAILED', stderr: expect.stringContaining(cause) });
});

it('runs a Flink job that was meant for YARN', async () => {
  const { home } = await installFlink(quietly);
  const folder = await mkdtemp(join(tmpdir(), 'dropjar-test-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  await writeFile(
    join(folder, 'Count.java'),
    `public class Count {
      public static void main(String[] args) throws Exception {
        var flink = org.apache.flink.streaming.api.environment.StreamExecutionEnvironment.getExecutionEnvironment();
        System.out.println("lines: " + flink.readTextFile(args[0]).executeAndCollect(100).size());
      }
    }`,
  );
  execFileSync(await requireJavac(), ['-cp', join(home, 'lib/*'), 'Count.java'], { cwd: folder, stdio: 'pipe' });
  await bucket.put('count.jar', zipSync({ 'Count.class': await readFile(join(folder, 'Count.class')) }));
  const flink = 'flink run -t yarn-per-job -sae -Dtaskmanager.numberOfTaskSlots=2 -p 16 -c Count count.jar "$0"';
  const input = await bucket.put('lines.txt', 'a\nb\nc\n');
  const step = await runStep(command('bash', '-c', `aws s3 cp s3://data/count.jar . && exec ${flink}`, input));
  expect(step).toMatchObject({ state: 'COMPLETED', stdout: expect.stringContaining('lines: 3') });
});

it("lets a step find another's Spark application by its tag, and kill it", async () => {
  const script = await bucket.put('sleep.py', 'import os, time\nprint(os.getpid(), flush=True)\ntime.sleep(3600)');
  const options = ['--master', 'yarn', '--deploy-mode', 'cluster', '--conf', 'spark.yarn.tags=mine'];
  const job = await addStep(command('spark-submit', ...options, script));
  const driver = { pid: Number(await vi.waitUntil(() => log(job, 'stdout'), PATIENTLY)) };
  expect((await runStep(command('yarn', 'application', '-list', '-appTags', 'other'))).stdout).toContain(
    'tags: [other]):0',
  );

  const kill =
    "yarn application -list -appTags mine | awk '/^application_/ { print $1 }' | xargs yarn application -kill";
  expect(await runStep(command('bash', '-c', kill))).toMatchObject({ state: 'COMPLETED' });
  expect(await outcome(job)).toMatchObject({ state: 'FAILED' });
  expect(stillLiving([driver])).toEqual([]);
});

it("removes a cluster's files when it is terminated", async () => {
  const { stdout: folder } = await runStep(command('sh', '-c', 'printf %s "$TMPDIR"'));
  expect(existsSync(folder)).toBe(true);
  await emr.send(new TerminateJobFlowsCommand({ JobFlowIds: [ClusterId] }));
  await expect.poll(() => existsSync(folder), PATIENTLY).toBe(false);
});
