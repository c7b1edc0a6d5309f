import { describe, expect, it } from 'vitest';
import { HOUR, MINUTE, SECOND } from '../simulation/simulate.ts';
import {
  codeRunBy,
  delivering,
  deployedOn,
  jobsOf,
  KINDS,
  leftRunning,
  startJob,
  statusesOf,
  workOf,
} from './scenario.ts';

const CREATIONS = [
  ['serverless', 'CreateApplication', 'applications'],
  ['serverless', 'StartJobRun', 'jobRuns'],
  ['cluster', 'AddJobFlowSteps', 'steps'],
  ['transient', 'RunJobFlow', 'clusters'],
  ['transient', 'AddJobFlowSteps', 'steps'],
  ['catalog', 'ProvisionProduct', 'provisionedProducts'],
  ['catalog', 'AddJobFlowSteps', 'steps'],
];

describe.each(CREATIONS)('on the %s target, %s', (kind, operation, made) => {
  it.each(['lose-reply', 'fail-after', 'hang-after', 'crash-after', 'fail', 'crash'])(
    'makes exactly one after %s, though listings lag',
    async (fault) => {
      const aws = await deployedOn(kind, {}, { standIn: { listingLag: 90 * SECOND } });
      aws.failing(operation, fault);
      expect(await aws.run()).toMatchObject({ status: 'SUCCEEDED', attempts: 1 });
      expect(aws.callsTo(operation)[0].fault).toBe(fault);
      expect(aws.emr[made]()).toHaveLength(1);
      expect(workOf(aws)).toHaveLength(1);
      expect(await leftRunning(aws)).toEqual([]);
    },
  );
});

describe.each(KINDS)('one upload on the %s target', (kind) => {
  it('is one job though its event comes again during the run and after it', async () => {
    const aws = await deployedOn(kind);
    delivering(aws, 'aws.s3', () => [100, 100, 2 * MINUTE, HOUR]);
    await aws.run();
    await aws.wait(2 * HOUR);
    expect(statusesOf(aws.runs)).toEqual(['SUCCEEDED']);
    expect(jobsOf(aws)).toHaveLength(1);
  });

  it('is a second job when new content comes under the same key', async () => {
    const aws = await deployedOn(kind);
    for (const content of ['first', 'second']) {
      aws.upload('jars/ratings-1.jar', content);
      await aws.finish();
    }
    expect(codeRunBy(aws)).toEqual(['first', 'second']);
  });

  it('is one job when its stopped execution is redriven', async () => {
    const aws = await deployedOn(kind, {}, { job: { seconds: 3_600 } });
    await startJob(aws);
    aws.executions[0].interrupt();
    await aws.finish();
    aws.executions[0].redrive();
    expect(statusesOf(await aws.finish())).toEqual(['CANCELLED']);
    expect(jobsOf(aws)).toHaveLength(1);
    expect(await leftRunning(aws)).toEqual([]);
  });

  it('is one of exactly 50 jobs when 50 come at once', async () => {
    const aws = await deployedOn(kind, {}, { cluster: { StepConcurrencyLevel: 10 }, job: { seconds: 60 } });
    for (let number = 0; number < 50; number++) aws.upload(`jars/ratings-${number}.jar`);
    expect(statusesOf(await aws.finish())).toEqual(Array(50).fill('SUCCEEDED'));
    expect(jobsOf(aws)).toHaveLength(50);
    expect(new Set(codeRunBy(aws)).size).toBe(50);
    expect(await leftRunning(aws)).toEqual([]);
  });
});
