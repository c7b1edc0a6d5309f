import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { buildJar } from '../../cli/demo/build/jar.ts';
import { installSpark } from '../../local/tools/index.ts';
import { JOBS } from './product/probe.ts';
import { deployLocally, type Stack } from './product/stack.ts';

vi.setConfig({ maxConcurrency: 2 });

const INPUT = 's3://${bucket}/input/';
const OUTPUT = 's3://${bucket}/output/${run.id}/';
const SERVERLESS = { kind: 'serverless', release: 'emr-7.13.0' };
const TRANSIENT = { kind: 'transient', release: 'emr-7.13.0', instanceCount: 1 };
const HIVE_STEPS = [
  { kind: 'hive', entryPoint: 'code/tables.hql', params: { INPUT } },
  {
    kind: 'hive',
    entryPoint: 'code/totals.hql',
    params: { OUTPUT, DAY: '2026-01-31' },
    conf: { 'report.unit': 'EUR', 'hive.execution.engine': 'tez' },
  },
];

const pipelines = {
  'hive-cluster': { steps: HIVE_STEPS, target: TRANSIENT },
  'hive-serverless': { steps: HIVE_STEPS, target: SERVERLESS },
  'hive-no-tables': { job: HIVE_STEPS[1], target: TRANSIENT },
  'spark-4': {
    job: { kind: 'spark', entryPoint: 'code/version.py', args: [INPUT, OUTPUT] },
    target: { ...SERVERLESS, release: 'emr-spark-8.1.0' },
  },
  mapreduce: { job: { kind: 'command', entryPoint: 'code/count.jar', args: [INPUT, OUTPUT] }, target: TRANSIENT },
};

let stack: Stack;

beforeAll(async () => {
  stack = await deployLocally({ defaults: { polling: { first: '2s' } }, pipelines });
  await stack.bucket.put('input/sales.csv', 'a,1\nb,5\na,1\n');
  for (const name of ['tables.hql', 'totals.hql', 'version.py']) {
    await stack.bucket.put(`code/${name}`, await readFile(join(JOBS, name)));
  }
});
afterAll(() => stack?.stop());

async function outputOf(pipeline) {
  const run = await stack.runs.byHand({ pipeline });
  expect(run.status, (await stack.dropjar('logs', run.runId)).stdout).toBe('SUCCEEDED');
  return stack.bucket.lines(`output/${run.runId}/`);
}

describe.concurrent('the local stack', () => {
  it.each(['cluster', 'serverless'])(
    "runs Hive on a %s target with its variables and settings, on S3 and on an earlier step's tables",
    async (target) => {
      expect(await outputOf(`hive-${target}`)).toEqual(['Lima,5,2026-01-31,EUR', 'Oslo,2,2026-01-31,EUR']);
    },
  );

  it('shows the error that failed a Hive query', async () => {
    expect(await stack.runs.byHand({ pipeline: 'hive-no-tables' })).toMatchObject({
      status: 'FAILED',
      diagnosis: { summary: expect.stringContaining("Table not found 'sales'") },
    });
  });

  it('runs an emr-spark-8 release on Spark 4', async () => {
    expect(await outputOf('spark-4')).toEqual(['4.1.1 a,1', '4.1.1 a,1', '4.1.1 b,5']);
  });

  it("runs a Hadoop jar's MapReduce job", async () => {
    const jar = join(stack.folder, 'count.jar');
    const libraries = (await installSpark(console.error)).jars;
    await buildJar({ sources: join(JOBS, 'mapreduce'), libraries, mainClass: 'CountWords', jar });
    await stack.bucket.put('code/count.jar', await readFile(jar));
    expect(await outputOf('mapreduce')).toEqual(['a,1\t2', 'b,5\t1']);
  });
});
