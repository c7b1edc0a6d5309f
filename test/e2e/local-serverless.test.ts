import { execFile } from 'node:child_process';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import {
  CreateApplicationCommand,
  EMRServerlessClient,
  GetJobRunCommand,
  StartJobRunCommand,
} from '@aws-sdk/client-emr-serverless';
import { strToU8, zipSync } from 'fflate';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { withoutAwsSettings } from '../../local/environment.ts';
import { type LocalAws, startLocalAws } from '../../local/index.ts';
import { installAwsCli, installKedro, installPythonTool } from '../../local/tools/index.ts';
import { type Bucket, createBucket } from '../local/bucket.ts';
import { ROLE } from '../local/emulated-stack.ts';
import { PATIENTLY } from '../local/probed-emulator.ts';
import { stillLiving } from '../local/processes.ts';

const quietly = (): void => {};
const monitoringConfiguration = { s3MonitoringConfiguration: { logUri: 's3://data/logs/' } };

let local: LocalAws;
let bucket: Bucket;
let emr: EMRServerlessClient;
let home: string;

beforeAll(async () => {
  local = await startLocalAws({ progress: quietly });
  bucket = await createBucket(local.endpoint, 'data');
  emr = new EMRServerlessClient({ endpoint: local.endpoint });
  home = await mkdtemp(join(tmpdir(), 'dropjar-test-'));
});
afterAll(() => Promise.all([local.stop(), rm(home, { recursive: true })]));

async function run(program: string, args: string[]): Promise<string> {
  const env = { ...withoutAwsSettings(process.env), ...local.env, HOME: home };
  return (await promisify(execFile)(program, args, { cwd: home, env })).stdout.trim();
}

function driverLog(applicationId: unknown, jobRunId: unknown, name: string): Promise<string> {
  return bucket.read(`logs/applications/${applicationId}/jobs/${jobRunId}/SPARK_DRIVER/${name}.gz`);
}

it('lets the AWS CLI create an application, start, follow and cancel a job run, and stop it', async () => {
  const { bin } = await installAwsCli(quietly);
  const aws = (query: string, ...args: string[]): Promise<string> =>
    run(join(bin, 'aws'), ['emr-serverless', ...args, '--query', query, '--output', 'text']);
  const entryPoint = await bucket.put('sleep.py', 'import os, time\nprint(os.getpid(), flush=True)\ntime.sleep(3600)');

  const id = await aws('applicationId', 'create-application', '--type=SPARK', '--release-label=emr-7.13.0');
  const application = `--application-id=${id}`;
  const jobRunId = await aws(
    'jobRunId',
    ...['start-job-run', application, `--execution-role-arn=${ROLE}`],
    `--job-driver=${JSON.stringify({ sparkSubmit: { entryPoint } })}`,
    `--configuration-overrides=${JSON.stringify({ monitoringConfiguration })}`,
  );
  const state = (): Promise<string> => aws('jobRun.state', 'get-job-run', application, `--job-run-id=${jobRunId}`);
  const driver = { pid: Number(await vi.waitUntil(() => driverLog(id, jobRunId, 'stdout'), PATIENTLY)) };
  expect(await state()).toBe('RUNNING');
  expect(stillLiving([driver])).toHaveLength(1);

  await aws('@', 'cancel-job-run', application, `--job-run-id=${jobRunId}`);
  await expect.poll(state, PATIENTLY).toBe('CANCELLED');
  expect(stillLiving([driver])).toEqual([]);
  await aws('@', 'stop-application', application, `--endpoint-url=${local.endpoint}`);
  await expect.poll(() => aws('application.state', 'get-application', application), PATIENTLY).toBe('STOPPED');
});

it('runs a PySpark script for amazon-emr-cli', async () => {
  const { bin } = await installPythonTool('emr-cli', ['emr-cli==0.0.19'], quietly);
  const { applicationId } = await emr.send(new CreateApplicationCommand({ type: 'SPARK', releaseLabel: 'emr-7.13.0' }));
  await bucket.put('words/1.txt', 'b\na\nb\n');
  await writeFile(
    join(home, 'count.py'),
    `from pyspark.sql import SparkSession
words = SparkSession.builder.getOrCreate().read.text("s3://data/words/")
words.groupBy("value").count().write.csv("s3://data/counts/")`,
  );
  await run(join(bin, 'emr'), [
    ...['run', '--entry-point=count.py', `--application-id=${applicationId}`, `--job-role=${ROLE}`],
    ...['--s3-code-uri=s3://data/code/', '--s3-logs-uri=s3://data/logs/', '--build', '--wait'],
  ]);
  expect((await bucket.read('counts/')).trim().split('\n').sort()).toEqual(['a,1', 'b,2']);
});

it("gives a job its files, settings and an image's stand-in, and reports its exception", async () => {
  const { python } = await installKedro(quietly);
  const imageUri = '000000000000.dkr.ecr.us-east-1.amazonaws.com/kedro:v1';
  const { applicationId } = await emr.send(
    new CreateApplicationCommand({ type: 'SPARK', releaseLabel: 'emr-7.13.0', imageConfiguration: { imageUri } }),
  );
  const zip = (name: string, text: string): Uint8Array => zipSync({ [name]: strToU8(text) });
  const entryPoint = await bucket.put(
    'report.py',
    `import json, os, sys, kedro, library
from pyspark import SparkContext
spark = SparkContext()
loader = spark._jvm.Thread.currentThread().getContextClassLoader()
print(json.dumps({
    "python": sys.executable, "args": sys.argv[1:], "variable": os.environ["GREETING"],
    "settings": [spark.getConf().get(key) for key in ("spark.exact", "spark.quoted")],
    "contents": [library.NAME, open("alias.txt").read(), open("packed/inner.txt").read()],
    "onExecutor": spark.parallelize([0], 1).map(lambda _: library.NAME).first(),
    "hasJar": loader.getResource("in-jar.txt") is not None,
}), flush=True)
raise ValueError("bad row")`,
  );
  const args = [`it's "$(quoted)"`, 'two\nlines', 'größe', '--conf'];
  const exact = 'a\\b "c" =#';
  const sparkSubmitParameters = [
    `--jars ${await bucket.put('lib.jar', zip('in-jar.txt', 'jar'))}`,
    `--py-files ${await bucket.put('lib.zip', zip('library.py', 'NAME = "module"'))}`,
    `--files ${await bucket.put('file.txt', 'file')}#alias.txt`,
    `--archives ${await bucket.put('archive.zip', zip('inner.txt', 'archive'))}#packed`,
    '--conf "spark.quoted=a \\d" --conf spark.emr-serverless.driverEnv.GREETING=hello',
    '--conf spark.emr-serverless.driverEnv.PYSPARK_PYTHON=/opt/image/bin/python',
  ].join(' ');
  const applicationConfiguration = [{ classification: 'spark-defaults', properties: { 'spark.exact': exact } }];
  const { jobRunId } = await emr.send(
    new StartJobRunCommand({
      applicationId,
      executionRoleArn: ROLE,
      jobDriver: { sparkSubmit: { entryPoint, entryPointArguments: args, sparkSubmitParameters } },
      configurationOverrides: { monitoringConfiguration, applicationConfiguration },
    }),
  );

  const ended = await vi.waitUntil(async () => {
    const { jobRun } = await emr.send(new GetJobRunCommand({ applicationId, jobRunId }));
    return jobRun?.endedAt && jobRun;
  }, PATIENTLY);
  expect(ended).toMatchObject({ state: 'FAILED', stateDetails: expect.stringContaining('ValueError: bad row') });
  expect(await driverLog(applicationId, jobRunId, 'stderr')).toContain(`in the place of the image ${imageUri}`);
  expect(JSON.parse(/^\{.*/m.exec(await driverLog(applicationId, jobRunId, 'stdout'))?.[0] ?? '')).toEqual({
    python,
    args,
    variable: 'hello',
    settings: [exact, 'a \\d'],
    contents: ['module', 'file', 'archive'],
    onExecutor: 'module',
    hasJar: true,
  });
});
