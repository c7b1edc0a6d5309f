import { describe, expect, it } from 'vitest';
import { UNVERIFIED } from '../../local/emr/index.ts';
import { HOUR, SECOND } from '../simulation/simulate.ts';
import {
  codeRunBy,
  deployedOn,
  inTurn,
  jobsOf,
  mostAtOnce,
  spark,
  startJob,
  statusesOf,
  sweepingHourly,
} from './scenario.ts';

describe('a streaming job', () => {
  const job = spark({ mode: 'streaming' });

  it('has no timeout', async () => {
    const aws = await deployedOn('serverless', { job }, { job: { seconds: 1e7 } });
    await startJob(aws);
    sweepingHourly(aws);
    await aws.wait(26 * HOUR);
    expect(statusesOf(aws.runs)).toEqual(['RUNNING']);
    expect(jobsOf(aws)).toMatchObject([{ state: 'RUNNING', mode: 'STREAMING' }]);
  });

  it('outlives the year that its execution may last', async () => {
    const aws = await deployedOn('serverless', { job }, { job: { seconds: 1e7 } });
    await startJob(aws);
    aws.executions[0].interrupt('TIMED_OUT');
    await aws.wait(HOUR);
    expect(statusesOf(aws.executions)).toEqual(['TIMED_OUT', 'RUNNING']);
    expect(jobsOf(aws)).toMatchObject([{ state: 'RUNNING', cancelRequestedAt: undefined }]);
  });

  it('is swapped for a new jar with overlap: replace, and never runs beside it', async () => {
    const aws = await deployedOn('serverless', { job, overlap: 'replace' }, { job: { seconds: 1e7 } });
    await startJob(aws);
    await startJob(aws, 'jars/ratings-2.jar');
    expect(statusesOf(aws.runs)).toEqual(['CANCELLED', 'RUNNING']);
    expect(codeRunBy(aws).at(-1)).toBe('the code in jars/ratings-2.jar');
    expect(mostAtOnce(aws)).toBe(1);
  });

  it.each(UNVERIFIED.failedShowsBetweenAttempts)(
    'is watched through a restart by EMR (FAILED shows: %s)',
    async (shows) => {
      const standIn = { delays: { jobRunRetry: 10 * SECOND }, unverified: { failedShowsBetweenAttempts: shows } };
      const aws = await deployedOn('serverless', { job }, { job: inTurn({ code: 1 }, { seconds: 1e7 }), standIn });
      await startJob(aws);
      await aws.wait(HOUR);
      expect(jobsOf(aws)).toMatchObject([{ state: 'RUNNING', attempt: 2 }]);
      expect(statusesOf(aws.runs)).toEqual(['RUNNING']);
    },
  );
});
