import { describe, expect, it } from 'vitest';
import { statesOf } from './account.ts';
import { MINUTE } from './hand-clock.ts';
import { ServerlessAccount } from './serverless-account.ts';

const INVALID = { name: 'ValidationException' };

describe('an application', () => {
  it('starts for a job, stops after its idle time, and then holds no timer', async () => {
    const aws = await new ServerlessAccount().withApplication();
    await aws.run();
    await aws.clock.advance(60 * MINUTE);
    await aws.finish();
    await aws.clock.advance(14 * MINUTE);
    expect((await aws.application())?.state).toBe('STARTED');
    await aws.clock.advance(MINUTE);
    const [application] = aws.standIn.applications();
    expect(statesOf(application)).toEqual(['CREATING', 'CREATED', 'STARTING', 'STARTED', 'STOPPING', 'STOPPED']);
    expect(application?.calls.StopApplication).toEqual([]);
    expect(aws.clock.timers.size).toBe(0);
  });

  it('does not stop itself under a job that came while it was idle', async () => {
    const aws = await new ServerlessAccount().withApplication();
    await aws.start();
    await aws.run();
    await aws.clock.advance(60 * MINUTE);
    expect((await aws.application())?.state).toBe('STARTED');
  });

  it('refuses jobs while stopped when auto-start is off', async () => {
    const aws = await new ServerlessAccount().withApplication({ autoStartConfiguration: { enabled: false } });
    await expect(aws.submit()).rejects.toMatchObject(INVALID);
  });

  it('refuses to stop unless it is started and idle', async () => {
    const aws = await new ServerlessAccount().withApplication();
    await expect(aws.stop()).rejects.toThrow('Current status: CREATED');
    await aws.submit();
    await expect(aws.stop()).rejects.toThrow('have not ended');
    await aws.clock.advance();
    await aws.finish();
    await aws.stop();
    expect((await aws.application())?.state).toBe('STOPPING');
  });

  it('fails a submitted job when such jobs do not block a stop', async () => {
    const aws = await new ServerlessAccount({ unverified: { waitingJobsBlockStop: false } }).withApplication();
    await aws.submit();
    await aws.stop();
    await aws.clock.advance();
    expect(aws.standIn.jobRuns()).toMatchObject([{ state: 'FAILED', endCause: 'application-stopped' }]);
    expect(aws.runner.started).toEqual([]);
  });

  it.each([
    ['ValidationException', 400],
    ['ConflictException', 409],
  ] as const)('can answer a job with %s while stopping', async (name, httpStatusCode) => {
    const aws = await new ServerlessAccount({ unverified: { startJobRunWhileStopping: name } }).withApplication();
    await aws.start();
    await aws.stop();
    await expect(aws.submit()).rejects.toMatchObject({ name, $metadata: { httpStatusCode } });
  });

  it('can accept a job while stopping, and then starts again', async () => {
    const aws = await new ServerlessAccount({ unverified: { startJobRunWhileStopping: 'accepted' } }).withApplication();
    await aws.start();
    await aws.stop();
    expect((await aws.jobRun(await aws.run()))?.state).toBe('RUNNING');
  });

  it('allows only some changes while started', async () => {
    const aws = await new ServerlessAccount().withApplication();
    const { applicationId } = aws;
    await aws.start();
    await expect(aws.serverless.updateApplication({ applicationId, architecture: 'ARM64' })).rejects.toMatchObject(
      INVALID,
    );
    const maximumCapacity = { cpu: '8 vCPU', memory: '32 GB' };
    await aws.serverless.updateApplication({ applicationId, maximumCapacity });
    expect(await aws.application()).toMatchObject({ architecture: 'X86_64', maximumCapacity });
  });

  it('is deleted only when stopped, and then leaves the listing', async () => {
    const aws = await new ServerlessAccount().withApplication();
    const { applicationId } = aws;
    await aws.start();
    await expect(aws.serverless.deleteApplication({ applicationId })).rejects.toMatchObject(INVALID);
    await aws.stop();
    await aws.clock.advance();
    await aws.serverless.deleteApplication({ applicationId });
    expect((await aws.serverless.listApplications({})).applications).toEqual([]);
  });

  it('is made once for one token', async () => {
    const aws = await new ServerlessAccount().withApplication({ clientToken: 'a' });
    await aws.withApplication({ clientToken: 'a' });
    expect(aws.standIn.applications()).toHaveLength(1);
  });

  it('has tags that are changed through its ARN', async () => {
    const aws = await new ServerlessAccount().withApplication({ tags: { a: '1', b: '2' } });
    const resourceArn = (await aws.application())?.arn;
    await aws.serverless.tagResource({ resourceArn, tags: { c: '3' } });
    await aws.serverless.untagResource({ resourceArn, tagKeys: ['a'] });
    expect((await aws.serverless.listTagsForResource({ resourceArn })).tags).toEqual({ b: '2', c: '3' });
  });

  it('is not found under an unknown id', async () => {
    const reply = new ServerlessAccount().serverless.getApplication({ applicationId: '00none' });
    await expect(reply).rejects.toMatchObject({ name: 'ResourceNotFoundException' });
  });
});
