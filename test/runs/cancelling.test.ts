import { describe, expect, it } from 'vitest';
import { isStopStep } from '../simulation/scripted-jobs.ts';
import { MINUTE, SECOND } from '../simulation/simulate.ts';
import {
  delivering,
  deployedOn,
  inTurn,
  jobsOf,
  KINDS,
  leftRunning,
  ON_CLUSTERS,
  OWN_CLUSTERS,
  spark,
  startJob,
  statusesOf,
  workOf,
} from './scenario.ts';
import { addTheirSteps, isTheirs } from './strangers.ts';

const STUBBORN = { seconds: 7_200, ignoresSigterm: true };
const OLD = { ReleaseLabel: 'emr-5.27.0' };

const stopSteps = (aws) => aws.played.filter(({ work }) => isStopStep(work));

async function cancelled(aws, force) {
  const { runId } = await startJob(aws);
  const at = aws.world.loop.now();
  await aws.cancel(runId, force);
  const [run] = await aws.finish();
  return { run, lived: workOf(aws).find(({ work }) => !isTheirs(work)).endedAt - at };
}

describe.each(KINDS)('on the %s target', (kind) => {
  it('a cancel ends the job at once, and the run as CANCELLED', async () => {
    const aws = await deployedOn(kind, {}, { job: { seconds: 7_200 } });
    const { run, lived } = await cancelled(aws);
    expect(run).toMatchObject({ status: 'CANCELLED', reason: 'Cancelled by hand.', attempts: 1 });
    expect(lived).toBeLessThan(5 * SECOND);
    expect(await leftRunning(aws)).toEqual([]);
  });

  it('a force stop ends a job that ignores the interrupt', async () => {
    const aws = await deployedOn(kind, { gracePeriod: '30m' }, { job: STUBBORN });
    const { run, lived } = await cancelled(aws, true);
    expect(run.status).toBe('CANCELLED');
    expect(lived).toBeLessThan(MINUTE);
    expect(await leftRunning(aws)).toEqual([]);
  });

  it('a cancel that comes after the job has succeeded does not change its outcome', async () => {
    const aws = await deployedOn(kind, { polling: { first: '1h' } });
    delivering(aws, 'aws.emr', () => []);
    const { runId } = await startJob(aws);
    await aws.wait(10 * MINUTE);
    await aws.cancel(runId);
    expect(statusesOf(await aws.finish())).toEqual(['SUCCEEDED']);
  });

  it('a cancel while the compute is being acquired starts no job', async () => {
    const aws = await deployedOn(kind);
    aws.world.hooks.latency = ({ service }) => (/^(emr|servicecatalog)/.test(service) ? 3 * SECOND : undefined);
    aws.upload('jars/ratings-1.jar');
    await aws.until(() => aws.runs[0]?.status === 'STARTING');
    await aws.wait(SECOND);
    await aws.cancel(aws.runs[0].runId);
    expect(statusesOf(await aws.finish())).toEqual(['CANCELLED']);
    expect(jobsOf(aws)).toEqual([]);
    await aws.wait(5 * MINUTE);
    expect(await leftRunning(aws)).toEqual([]);
  });
});

it.each(ON_CLUSTERS)('a cancel on the %s target becomes a force stop after the grace period', async (kind) => {
  const aws = await deployedOn(kind, { gracePeriod: '10m' }, { job: STUBBORN });
  const { run, lived } = await cancelled(aws);
  expect(run.status).toBe('CANCELLED');
  expect(lived).toBeGreaterThanOrEqual(10 * MINUTE);
  expect(lived).toBeLessThan(12 * MINUTE);
});

describe.each([
  ['through the ResourceManager', true, 0],
  ['by a stop step', false, 1],
])('on a shared cluster, %s', (_, reachesYarn, stops) => {
  it.each([spark({ deployMode: 'cluster' }), { kind: 'flink' }, { kind: 'hive' }, { kind: 'flowman' }])(
    "a force stop kills the $kind job's YARN application and nobody else's",
    async (job) => {
      const aws = await deployedOn(
        'cluster',
        { job },
        { job: STUBBORN, reachesYarn, cluster: { StepConcurrencyLevel: 2 } },
      );
      const { runId } = await startJob(aws);
      const [theirs] = await addTheirSteps(aws);
      await aws.wait(MINUTE);
      await aws.cancel(runId, true);
      expect(await aws.finish(5 * MINUTE)).toMatchObject([{ status: 'CANCELLED', notes: [] }]);
      // Flowman's driver is in the step's process, and dies with it before a stop step can start.
      const ending = job.kind === 'flowman' && !reachesYarn ? 'FINISHED' : 'KILLED';
      expect(aws.emr.yarnApplications().map(({ state }) => state)).toEqual([ending, 'RUNNING']);
      expect(theirs).toMatchObject({ state: 'RUNNING', cancelRequestedAt: undefined });
      expect(stopSteps(aws)).toHaveLength(stops);
    },
  );

  it('a plain cancel kills a YARN application that outlives its step', async () => {
    const standIn = { unverified: { interruptEndsYarnApplication: false } };
    const aws = await deployedOn('cluster', {}, { job: STUBBORN, reachesYarn, standIn });
    expect((await cancelled(aws)).run.status).toBe('CANCELLED');
    expect(aws.emr.yarnApplications()).toMatchObject([{ state: 'KILLED' }]);
  });

  it('a cancel that EMR refuses for the step is reported, and then forced', async () => {
    const aws = await deployedOn(
      'cluster',
      { gracePeriod: '30m' },
      { job: STUBBORN, reachesYarn, cluster: { StepConcurrencyLevel: 2 } },
    );
    const { runId } = await startJob(aws);
    jobsOf(aws)[0].cancel = () => 'The step is busy.';
    await aws.cancel(runId);
    const [run] = await aws.finish(5 * MINUTE);
    expect(run).toMatchObject({ status: 'CANCELLED', notes: [expect.stringMatching(/refused.*The step is busy/)] });
    expect(aws.emr.yarnApplications()).toMatchObject([{ state: 'KILLED' }]);
  });
});

describe('a release before 5.28, which cannot cancel a running step,', () => {
  it('is stopped through the ResourceManager', async () => {
    const aws = await deployedOn('cluster', {}, { job: STUBBORN, reachesYarn: true, cluster: OLD });
    const { run, lived } = await cancelled(aws, true);
    expect(run.status).toBe('CANCELLED');
    expect(lived).toBeLessThan(MINUTE);
  });

  it("says why it cannot be stopped without one, and reports the job's true outcome", async () => {
    const aws = await deployedOn('cluster', {}, { job: STUBBORN, cluster: OLD });
    await aws.cancel((await startJob(aws)).runId, true);
    await aws.wait(MINUTE);
    expect(aws.runs[0].status).toBe('CANCELLING');
    expect(aws.runs[0].notes.join()).toMatch(/cannot be stopped.*5\.28.*ResourceManager/);
    expect(statusesOf(await aws.finish())).toEqual(['SUCCEEDED']);
  });
});

it('says so when no step slot is free for the stop step', async () => {
  const aws = await deployedOn('cluster', {}, { job: STUBBORN });
  const { runId } = await startJob(aws);
  const [theirs] = await addTheirSteps(aws);
  await aws.cancel(runId, true);
  expect(await aws.finish(10 * MINUTE)).toMatchObject([
    { status: 'CANCELLED', notes: [expect.stringMatching(/may still be running.*no step slot is free/)] },
  ]);
  expect(theirs.cancelRequestedAt).toBeUndefined();
});

it('reports the failure of a job that fails by itself while the stop step is on its way', async () => {
  const job = { seconds: 100, code: 1, lastError: 'No input' };
  const aws = await deployedOn('cluster', {}, { job, cluster: { StepConcurrencyLevel: 2 } });
  const { runId } = await startJob(aws);
  jobsOf(aws)[0].cancel = () => 'The step is busy.';
  await aws.wait(98 * SECOND);
  await aws.cancel(runId);
  expect(await aws.finish()).toMatchObject([{ status: 'FAILED', reason: expect.stringContaining('No input') }]);
  expect(stopSteps(aws)).toHaveLength(1);
});

it('cancels a PENDING step with no stop step', async () => {
  const aws = await deployedOn('cluster', {}, { job: STUBBORN });
  await addTheirSteps(aws);
  aws.upload('jars/ratings-1.jar');
  await aws.wait(2 * MINUTE);
  await aws.cancel(aws.runs[0].runId, true);
  expect(await aws.finish(5 * MINUTE)).toMatchObject([{ status: 'CANCELLED', notes: [] }]);
  expect(aws.emr.steps().map(({ state }) => state)).toEqual(['RUNNING', 'CANCELLED']);
});

it.each(OWN_CLUSTERS)('a force stop leaves a kept %s cluster up for the next run', async (kind) => {
  const aws = await deployedOn(kind, { target: { keepWarm: '1h' } }, { job: inTurn(STUBBORN) });
  expect((await cancelled(aws, true)).lived).toBeLessThan(MINUTE);
  expect((await aws.run('jars/ratings-2.jar')).status).toBe('SUCCEEDED');
  expect(aws.emr.clusters()).toHaveLength(1);
});

it('gives a streaming job its time to shut down, unless the stop is forced', async () => {
  const streaming = () => deployedOn('serverless', { job: spark({ mode: 'streaming' }) }, { job: STUBBORN });
  expect((await cancelled(await streaming())).lived).toBeGreaterThanOrEqual(2 * MINUTE);
  expect((await cancelled(await streaming(), true)).lived).toBeLessThan(5 * SECOND);
});
