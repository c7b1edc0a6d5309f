import { CancelStepsCommand, EMRClient } from '@aws-sdk/client-emr';
import { CancelJobRunCommand, EMRServerlessClient } from '@aws-sdk/client-emr-serverless';
import { describe, expect, it } from 'vitest';
import { UNVERIFIED } from '../../local/emr/index.ts';
import { HOUR, MINUTE } from '../simulation/simulate.ts';
import {
  delivering,
  deployedOn,
  editingReplies,
  inTurn,
  jobsOf,
  KINDS,
  leftRunning,
  ON_CLUSTERS,
  spark,
  startJob,
  statusesOf,
  workOf,
} from './scenario.ts';
import { addTheirSteps, send } from './strangers.ts';

describe.each(KINDS)('the verdict on the %s target', (kind) => {
  it('is green for a job that succeeds, with the run as the output', async () => {
    const aws = await deployedOn(kind);
    const run = await aws.run();
    expect(run).toMatchObject({ pipeline: 'ratings', status: 'SUCCEEDED', attempts: 1 });
    expect(statusesOf(aws.executions)).toEqual(['SUCCEEDED']);
    expect(JSON.parse(aws.executions[0].output)).toEqual(run);
    expect(await leftRunning(aws)).toEqual([]);
  });

  it("is FAILED for a job that fails, with EMR's reason and the log location", async () => {
    const lastError = 'java.lang.ClassNotFoundException: example.Ratings';
    const aws = await deployedOn(kind, {}, { job: { code: 1, lastError, logs: { stderr: 'from the job' } } });
    const run = await aws.run();
    expect(run).toMatchObject({ status: 'FAILED', attempts: 1, diagnosis: { kind: 'class-not-found' } });
    expect(run.reason).toContain(lastError);
    expect(workOf(aws)[0].work.logFolder.startsWith(run.logs)).toBe(true);
    expect(aws.executions).toMatchObject([{ status: 'FAILED', error: 'FAILED' }]);
    expect(JSON.parse(aws.executions[0].cause)).toEqual(run);
    expect(await leftRunning(aws)).toEqual([]);
  });

  it('is CANCELLED for a job that someone cancels in EMR', async () => {
    const aws = await deployedOn(kind);
    const { applicationId, jobRunId, clusterId, stepId } = await startJob(aws);
    if (jobRunId) await send(aws, EMRServerlessClient, new CancelJobRunCommand({ applicationId, jobRunId }));
    else await send(aws, EMRClient, new CancelStepsCommand({ ClusterId: clusterId, StepIds: [stepId] }));
    expect(await aws.finish()).toMatchObject([{ status: 'CANCELLED', attempts: 1 }]);
    expect(aws.executions).toMatchObject([{ status: 'FAILED', error: 'CANCELLED' }]);
    expect(await leftRunning(aws)).toEqual([]);
  });

  it("is TIMED_OUT for a job that outlasts the pipeline's timeout, and the job is ended", async () => {
    const aws = await deployedOn(kind, { timeout: '30m' }, { job: { seconds: 86_400 } });
    expect(await aws.run()).toMatchObject({ status: 'TIMED_OUT', attempts: 1 });
    expect(aws.executions).toMatchObject([{ status: 'FAILED', error: 'TIMED_OUT' }]);
    expect((workOf(aws)[0].endedAt - jobsOf(aws)[0].createdAt) / MINUTE).toBeCloseTo(30, 0);
    expect(await leftRunning(aws)).toEqual([]);
  });

  it('is FAILED with the log location when EMR gives no reason', async () => {
    const aws = await deployedOn(kind, {}, { job: { code: 1 } });
    editingReplies(aws, ({ jobRun, Step }) => {
      delete jobRun?.stateDetails;
      delete Step?.Status.FailureDetails;
      delete Step?.Status.StateChangeReason;
    });
    const run = await aws.run();
    expect(run).toMatchObject({ status: 'FAILED', diagnosis: { kind: 'unknown' } });
    expect(run.logs).toContain(jobsOf(aws)[0].id);
    expect(aws.world.lambda.invocations.filter(({ result }) => result?.error)).toEqual([]);
  });

  it('waits through a state that EMR has added since', async () => {
    const aws = await deployedOn(kind);
    editingReplies(aws, ({ jobRun, Step }) => {
      if (jobRun?.state === 'RUNNING') jobRun.state = 'MIGRATING';
      if (Step?.Status.State === 'RUNNING') Step.Status.State = 'MIGRATING';
    });
    expect(await aws.run()).toMatchObject({ status: 'SUCCEEDED', attempts: 1 });
  });
});

describe.each(ON_CLUSTERS)('a dying cluster on the %s target', (kind) => {
  it.each(UNVERIFIED.runningStepWhenClusterDies)(
    'fails the run with its reason, though the step shows %s',
    async (state) => {
      const aws = await deployedOn(kind, {}, { standIn: { unverified: { runningStepWhenClusterDies: state } } });
      const { clusterId } = await startJob(aws);
      aws.emr.killCluster(clusterId, 'VALIDATION_ERROR', 'The subnet has no free addresses');
      const [run] = await aws.finish();
      expect(jobsOf(aws)).toMatchObject([{ state }]);
      expect(run.status).toBe('FAILED');
      expect(run.reason).toMatch(/VALIDATION_ERROR.*The subnet has no free addresses/);
      expect(await leftRunning(aws)).toEqual([]);
    },
  );

  it.each([
    [1, 'FAILED'],
    [0, 'SUCCEEDED'],
  ])('does not change the verdict of a step that has exited %i', async (code, status) => {
    const aws = await deployedOn(kind, { polling: { first: '30m' } }, { job: { code } });
    delivering(aws, 'aws.emr', () => []);
    const { clusterId } = await startJob(aws);
    await aws.until(() => jobsOf(aws)[0].exit);
    aws.emr.killCluster(clusterId, 'ALL_STEPS_COMPLETED', '');
    expect(await aws.finish()).toMatchObject([{ status, attempts: 1 }]);
  });
});

describe('a job that has not started', () => {
  it("is waited for while it is PENDING behind someone else's step", async () => {
    const aws = await deployedOn('cluster', {}, { job: inTurn({ seconds: 7_200 }) });
    await addTheirSteps(aws);
    aws.upload('jars/ratings-1.jar');
    await aws.wait(HOUR);
    expect(aws.runs).toMatchObject([{ status: 'RUNNING', jobState: 'PENDING' }]);
    expect(await aws.finish()).toMatchObject([{ status: 'SUCCEEDED', attempts: 1 }]);
  });

  it('is waited for while it is QUEUED', async () => {
    const aws = await deployedOn('serverless', { target: { maxConcurrentRuns: 1 } }, { job: { seconds: 7_200 } });
    await startJob(aws);
    aws.upload('jars/ratings-2.jar');
    await aws.wait(HOUR);
    expect(aws.runs[1]).toMatchObject({ status: 'RUNNING', jobState: 'QUEUED' });
    expect(statusesOf(await aws.finish())).toEqual(['SUCCEEDED', 'SUCCEEDED']);
  });
});

it('is TIMED_OUT, not CANCELLED, when EMR Serverless cancels a job at its own execution timeout', async () => {
  const target = { overrides: { StartJobRun: { executionTimeoutMinutes: 10 } } };
  const aws = await deployedOn('serverless', { target }, { job: { seconds: 7_200 } });
  expect(await aws.run()).toMatchObject({ status: 'TIMED_OUT', jobState: 'CANCELLED' });
  expect(aws.callsTo('CancelJobRun')).toEqual([]);
});

it.each([
  spark({ conf: { 'spark.yarn.submit.waitAppCompletion': false } }),
  { kind: 'flink', conf: { 'execution.attached': false } },
  { kind: 'command', args: ['flink', 'run', '-d', 'job.jar'] },
  { kind: 'command', args: ['flink', 'run-application', '-t', 'yarn-application', 'job.jar'] },
])('refuses a job whose step would not wait for it: %j', async (job) => {
  await expect(deployedOn('cluster', { job })).rejects.toThrow(/handed over/);
});
