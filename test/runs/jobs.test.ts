import { describe, expect, it } from 'vitest';
import {
  argumentsOf,
  deployedOn,
  inTurn,
  jobsOf,
  KINDS,
  leftRunning,
  mostAtOnce,
  ON_CLUSTERS,
  spark,
  startJob,
  statusesOf,
  textAt,
  workOf,
} from './scenario.ts';
import { borrowing } from './strangers.ts';

describe.each(KINDS)('on the %s target', (kind) => {
  const steps = ['one', 'two', 'three'].map((name) => spark({ name, args: [name] }));
  const namesRunBy = (aws) => workOf(aws).map((each) => argumentsOf(each).at(-1));

  it('several steps run in order on the same compute', async () => {
    const aws = await deployedOn(kind, { steps }, { cluster: { StepConcurrencyLevel: 5 } });
    expect((await aws.run()).status).toBe('SUCCEEDED');
    expect(namesRunBy(aws)).toEqual(['one', 'two', 'three']);
    expect(mostAtOnce(aws)).toBe(1);
    expect([...aws.emr.applications(), ...aws.emr.clusters()]).toHaveLength(1);
  });

  it("a failed step skips the rest, and the run points at that step's logs", async () => {
    const aws = await deployedOn(kind, { steps }, { job: inTurn({}, { code: 1 }) });
    const run = await aws.run();
    expect(run).toMatchObject({ status: 'FAILED', logs: expect.stringContaining(jobsOf(aws)[1].id) });
    expect(namesRunBy(aws)).toEqual(['one', 'two']);
  });

  it('a cancel skips the remaining steps', async () => {
    const aws = await deployedOn(kind, { steps });
    await aws.cancel((await startJob(aws)).runId);
    expect(statusesOf(await aws.finish())).toEqual(['CANCELLED']);
    expect(namesRunBy(aws)).toEqual(['one']);
  });

  it('the timeout covers all the steps together', async () => {
    const aws = await deployedOn(kind, { steps, timeout: '90m' }, { job: { seconds: 3_600 } });
    expect((await aws.run()).status).toBe('TIMED_OUT');
    expect(namesRunBy(aws)).toEqual(['one', 'two']);
  });

  it('a Hive script runs with its variables', async () => {
    const aws = await deployedOn(kind, {
      triggers: { upload: 'sql/*' },
      job: { kind: 'hive', params: { day: '2026-01-31' } },
    });
    expect((await aws.run('sql/report.sql')).status).toBe('SUCCEEDED');
    const request = JSON.stringify(jobsOf(aws)[0].request);
    expect(request).toContain('day=2026-01-31');
    expect(textAt(aws, /s3:[^"]+\.sql/.exec(request)[0])).toBe('the code in sql/report.sql');
  });

  it('a new Kedro wheel runs through a staged entry script', async () => {
    const job = { kind: 'kedro', package: 'movies', python: '/opt/python' };
    const aws = await deployedOn(kind, { triggers: { upload: 'wheels/*' }, job });
    expect((await aws.run('wheels/movies-1.0-py3-none-any.whl')).status).toBe('SUCCEEDED');
    const work = JSON.stringify(workOf(aws)[0].work);
    expect(textAt(aws, /s3:[^" ]+\.py\b/.exec(work)[0])).toContain('movies.__main__');
    expect(textAt(aws, /s3:[^" ]+\.zip/.exec(work)[0])).toContain('movies-1.0');
  });
});

it.each(ON_CLUSTERS)('a command follows a Spark step in cluster mode on the %s target', async (kind) => {
  const copy = ['s3-dist-cp', '--src', 'hdfs:///out', '--dest', 's3://elsewhere/out'];
  const aws = await deployedOn(kind, { steps: [spark({ deployMode: 'cluster' }), { kind: 'command', args: copy }] });
  expect((await aws.run()).status).toBe('SUCCEEDED');
  expect(workOf(aws).map(argumentsOf)).toEqual([expect.arrayContaining(['--deploy-mode', 'cluster']), copy]);
});

describe.each(['serverless', 'cluster'])('Flowman on the %s target', (kind) => {
  it.each([
    [2, /success with errors/],
    [3, /job failed/],
    [4, /command line/],
    [5, /uncaught exception/],
  ])('fails on exit code %i, and explains it', async (code, meaning) => {
    const logs = { controller: `WARN Step failed with exitCode ${code} and took 300 seconds\n` };
    const aws = await deployedOn(
      kind,
      { job: { kind: 'flowman' } },
      { job: { code, logs: kind === 'cluster' ? logs : {} } },
    );
    const run = await aws.run();
    expect(run).toMatchObject({ status: 'FAILED', attempts: 1 });
    expect(`${run.diagnosis.summary} ${run.diagnosis.advice}`).toMatch(meaning);
  });
});

describe('a Flowman build for one EMR release', () => {
  const flowman = { job: { kind: 'flowman' } };
  const builtFor = (release) => `jars/ratings-1.2.0-emr${release}-spark3.4-hadoop3.3.jar`;

  it.each(KINDS)('is refused before it starts on a %s target of another', async (kind) => {
    const aws = await deployedOn(kind, flowman);
    const run = await aws.run(builtFor('6.12'));
    expect(run).toMatchObject({
      status: 'FAILED',
      attempts: expect.toBeOneOf([0, 1]),
      diagnosis: { kind: 'version-mismatch' },
    });
    expect(run.reason).toMatch(/6\.12.*7\.13/);
    expect(jobsOf(aws)).toEqual([]);
    expect(await leftRunning(aws)).toEqual([]);
  });

  it('is refused on a borrowed application of another', async () => {
    const aws = await borrowing({}, flowman);
    expect((await aws.run(builtFor('6.12'))).diagnosis.kind).toBe('version-mismatch');
    expect(jobsOf(aws)).toEqual([]);
  });

  it.each([
    ['7.13', 'SUCCEEDED'],
    ['7.1', 'FAILED'],
  ])('%s, on emr-7.13.0, ends %s', async (release, status) => {
    const aws = await deployedOn('serverless', flowman);
    expect((await aws.run(builtFor(release))).status).toBe(status);
  });
});
