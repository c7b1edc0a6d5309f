import { describe, expect, it } from 'vitest';
import { MINUTE, SECOND } from '../simulation/simulate.ts';
import {
  argumentsOf,
  definitionOn,
  delivering,
  deployedOn,
  jobsOf,
  KINDS,
  leftRunning,
  OWN_CLUSTERS,
  spark,
  startJob,
  statusesOf,
  submitOn,
  workOf,
} from './scenario.ts';

const LONG = { job: { seconds: 7_200 }, cluster: { StepConcurrencyLevel: 2 } };

describe.each(KINDS)('an execution on the %s target', (kind) => {
  it('that is stopped from the console has its job cancelled, and no other', async () => {
    const aws = await deployedOn(kind, {}, LONG);
    await startJob(aws);
    await startJob(aws, 'jars/ratings-2.jar');
    aws.executions[0].interrupt();
    expect(statusesOf(await aws.finish())).toEqual(['CANCELLED', 'SUCCEEDED']);
    expect(workOf(aws).map(({ wasKilled }) => wasKilled)).toEqual([true, false]);
    expect(await leftRunning(aws)).toEqual([]);
  });

  it('that times out has its compute released, and a borrowed cluster left alone', async () => {
    const aws = await deployedOn(kind, {}, LONG);
    await startJob(aws);
    aws.executions[0].interrupt('TIMED_OUT');
    expect(statusesOf(await aws.finish())).toEqual(['TIMED_OUT']);
    expect(await leftRunning(aws)).toEqual([]);
    const states = { serverless: [], cluster: ['WAITING'], transient: ['TERMINATED'], catalog: ['TERMINATED'] };
    expect(aws.emr.clusters().map(({ state }) => state)).toEqual(states[kind]);
  });

  it('is cleaned up by the sweep when the event of its stop is lost', async () => {
    const aws = await deployedOn(kind, {}, LONG);
    delivering(aws, 'aws.states', () => []);
    await startJob(aws);
    aws.executions[0].interrupt();
    expect(statusesOf(await aws.finish(20 * MINUTE))).toEqual(['CANCELLED']);
    expect(await leftRunning(aws)).toEqual([]);
  });

  it('that is stopped while its submission is in flight leaves no job', async () => {
    const aws = await deployedOn(kind, {}, LONG);
    aws.world.hooks.latency = ({ operation }) => (operation === submitOn(kind) ? 8 * SECOND : undefined);
    aws.upload('jars/ratings-1.jar');
    await aws.until(() => aws.callsTo(submitOn(kind)).length > 0);
    aws.executions[0].interrupt();
    expect(statusesOf(await aws.finish())).toEqual(['CANCELLED']);
    expect(jobsOf(aws)).toMatchObject([{ state: 'CANCELLED' }]);
    expect(await leftRunning(aws)).toEqual([]);
  });

  it('goes on undisturbed through a redeploy that changes its pipeline', async () => {
    const aws = await deployedOn(kind, { steps: [spark(), spark({ args: ['old'] })] });
    await startJob(aws);
    await aws.redeploy(definitionOn(kind, { timeout: '1m', steps: [spark(), spark({ args: ['new'] })] }));
    expect(statusesOf(await aws.finish())).toEqual(['SUCCEEDED']);
    expect(argumentsOf(workOf(aws)[1]).at(-1)).toBe('old');
  });

  it('fails at once when its submission is denied, naming the action and the resource', async () => {
    const aws = await deployedOn(kind);
    aws.failing(submitOn(kind), 'deny', Infinity);
    const run = await aws.run();
    expect(run).toMatchObject({ status: 'FAILED', attempts: 1, diagnosis: { kind: 'access-denied' } });
    expect(run.reason).toContain(submitOn(kind));
    expect(run.reason).toContain(run.applicationId ?? run.clusterId);
    expect(aws.callsTo(submitOn(kind))).toHaveLength(1);
    expect(await leftRunning(aws)).toEqual([]);
  });
});

it.each([
  ['serverless', 'StopApplication'],
  ['transient', 'TerminateJobFlows'],
  ['catalog', 'TerminateProvisionedProduct'],
])('reports a run on the %s target while %s fails, and the sweep releases it later', async (kind, operation) => {
  const aws = await deployedOn(kind);
  const restore = aws.failing(operation, 'fail', Infinity);
  const run = await aws.run();
  expect(run).toMatchObject({ status: 'SUCCEEDED', notes: [expect.stringContaining('not released')] });
  restore();
  expect(await leftRunning(aws)).toEqual([]);
});

describe.each(OWN_CLUSTERS)('when DescribeCluster is denied after the launch on the %s target', (kind) => {
  it('the cluster is terminated', async () => {
    const aws = await deployedOn(kind);
    aws.failing('DescribeCluster', 'deny', Infinity);
    expect(await aws.run()).toMatchObject({ status: 'FAILED', attempts: 1, diagnosis: { kind: 'access-denied' } });
    expect(await leftRunning(aws)).toEqual([]);
  });

  it('that first error is reported with the cluster id, though the termination is denied too', async () => {
    const aws = await deployedOn(kind);
    aws.failing(({ operation }) => /^(DescribeCluster|Terminate)/.test(operation), 'deny', Infinity);
    const run = await aws.run();
    expect(run.reason).toContain('DescribeCluster');
    expect(run.reason).toContain(aws.emr.clusters()[0].id);
    expect(run.notes.join()).toContain('Terminate');
  });
});
