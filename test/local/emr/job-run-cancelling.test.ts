import { describe, expect, it } from 'vitest';
import { statesOf } from './account.ts';
import { MINUTE, SECOND } from './hand-clock.ts';
import { ServerlessAccount } from './serverless-account.ts';

describe('cancelling a job run', () => {
  it('passes through CANCELLING and kills the work once', async () => {
    const aws = await new ServerlessAccount().withApplication();
    const id = await aws.run();
    await aws.cancel(id);
    await aws.cancel(id);
    expect((await aws.jobRun(id))?.state).toBe('CANCELLING');
    await aws.clock.advance();
    expect(aws.standIn.jobRuns()).toMatchObject([{ state: 'CANCELLED', cancelRequestedAt: expect.any(Number) }]);
    expect(aws.runner.last.signals).toEqual(['SIGKILL']);
  });

  it('never runs one that was still waiting', async () => {
    const aws = await new ServerlessAccount().withApplication();
    const id = await aws.submit();
    await aws.clock.advance(200);
    await aws.cancel(id);
    await aws.clock.advance();
    expect(statesOf(aws.standIn.jobRuns()[0])).toEqual(['SUBMITTED', 'CANCELLING', 'CANCELLED']);
  });

  it('gives the work its grace period', async () => {
    const aws = await new ServerlessAccount().withApplication();
    aws.runner.ignoresSigterm = true;
    await aws.cancel(await aws.run(), 30);
    await aws.clock.advance(29 * SECOND);
    expect(aws.runner.last.signals).toEqual(['SIGTERM']);
    await aws.clock.advance(SECOND);
    expect(aws.runner.last.signals).toEqual(['SIGTERM', 'SIGKILL']);
  });

  it('happens by itself at the execution timeout, which is twelve hours by default', async () => {
    const aws = await new ServerlessAccount().withApplication();
    const id = await aws.run();
    await aws.clock.advance(720 * MINUTE);
    expect((await aws.jobRun(id))?.stateDetails).toContain('execution timeout of 720 minutes');
    expect(statesOf(aws.standIn.jobRuns()[0])?.slice(-2)).toEqual(['CANCELLING', 'CANCELLED']);
    expect(aws.standIn.jobRuns()[0]?.cancelRequestedAt).toBeUndefined();
  });

  it.each([
    ['ValidationException', 'rejected'],
    ['accepted', 'fulfilled'],
  ] as const)('leaves a finished one as it is, where the answer is %s', async (cancelFinishedJobRun, status) => {
    const aws = await new ServerlessAccount({ unverified: { cancelFinishedJobRun } }).withApplication();
    const id = await aws.run();
    await aws.finish();
    expect(await Promise.allSettled([aws.cancel(id)])).toMatchObject([{ status }]);
    expect((await aws.jobRun(id))?.state).toBe('SUCCESS');
  });
});
