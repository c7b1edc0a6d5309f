import { paginateListJobRuns, type StartJobRunRequest } from '@aws-sdk/client-emr-serverless';
import { describe, expect, it } from 'vitest';
import { MINUTE } from './hand-clock.ts';
import { ServerlessAccount } from './serverless-account.ts';

const entryPoint = 's3://bucket/job.jar';
const withConf = (setting: string) => ({
  jobDriver: { sparkSubmit: { entryPoint, sparkSubmitParameters: `--conf ${setting}` } },
});

describe('StartJobRun', () => {
  it.each<[string, Partial<StartJobRunRequest>]>([
    ['entryPointArguments.1', { jobDriver: { sparkSubmit: { entryPoint, entryPointArguments: ['a', ' '] } } }],
    ['sparkSubmitParameters', { jobDriver: { sparkSubmit: { entryPoint, sparkSubmitParameters: '' } } }],
    ['clientToken', { clientToken: 'x'.repeat(65) }],
    ['tags.key', { tags: { key: 'jars/a(1).jar' } }],
    ['executionRoleArn', { executionRoleArn: 'job' }],
    ['application type', { jobDriver: { hive: { query: 's3://bucket/q.sql' } } }],
    ['execution timeout', { mode: 'STREAMING', executionTimeoutMinutes: 5 }],
    ['at most 7 days', { executionTimeoutMinutes: 10_081 }],
    ['at most 7 days', { executionTimeoutMinutes: 0 }],
    ['3 vCPU', withConf('spark.executor.cores=3')],
    ['4 vCPU cannot have 30.8 GB', withConf('spark.driver.memory=28g')],
    ['disk of 500 GB', withConf('spark.emr-serverless.executor.disk=500G')],
  ])('refuses a request over its %s', async (text, request) => {
    const aws = await new ServerlessAccount().withApplication();
    await expect(aws.submit(request)).rejects.toMatchObject({
      name: 'ValidationException',
      message: expect.stringContaining(text),
    });
  });

  it('cannot have workers kept ready in a size that does not exist', async () => {
    const initialCapacity = { DRIVER: { workerCount: 1, workerConfiguration: { cpu: '4 vCPU', memory: '32 GB' } } };
    await expect(new ServerlessAccount().withApplication({ initialCapacity })).rejects.toThrow('cannot have 32 GB');
  });

  it("demands both of Hive's folders", async () => {
    const aws = await new ServerlessAccount().withApplication({ type: 'HIVE' });
    const hive = { query: 's3://b/q.sql', parameters: '--hiveconf hive.exec.scratchdir=s3://b/scratch' };
    await expect(aws.submit({ jobDriver: { hive } })).rejects.toThrow('must set hive.metastore.warehouse.dir');
  });

  it('adopts the run that a token made, until the token expires', async () => {
    const aws = await new ServerlessAccount({ unverified: { tokenLifetime: 10 * MINUTE } }).withApplication();
    const first = await aws.run({ clientToken: 'a' });
    await aws.finish({ code: 1 });
    expect(await aws.submit({ clientToken: 'a' })).toBe(first);
    await aws.clock.advance(10 * MINUTE);
    expect(await aws.submit({ clientToken: 'a' })).not.toBe(first);
  });

  it.each([
    ['conflict', 'ConflictException', 1],
    ['invalid', 'ValidationException', 1],
    ['adopted', undefined, 1],
    ['duplicated', undefined, 2],
  ] as const)('can treat a token with other parameters as %s', async (tokenWithOtherParameters, error, runs) => {
    const aws = await new ServerlessAccount({ unverified: { tokenWithOtherParameters } }).withApplication();
    await aws.submit({ clientToken: 'a' });
    const refusal = await aws.submit({ clientToken: 'a', name: 'other' }).then(
      () => undefined,
      ({ name }) => name,
    );
    expect(refusal).toBe(error);
    expect(aws.standIn.jobRuns()).toHaveLength(runs);
  });

  it('is throttled after a burst of 25, and then takes one a second', async () => {
    const aws = await new ServerlessAccount({ quotas: true }).withApplication();
    for (let count = 0; count < 25; count++) await aws.submit();
    await expect(aws.submit()).rejects.toMatchObject({ $metadata: { httpStatusCode: 429 } });
    await aws.clock.advance(1000);
    await aws.submit();
    await expect(aws.submit()).rejects.toMatchObject({ name: 'TooManyRequestsException' });
    expect(aws.standIn.jobRuns()).toHaveLength(26);
  });
});

describe('ListJobRuns', () => {
  it('pages newest first, undisturbed by runs that start meanwhile', async () => {
    const aws = await new ServerlessAccount().withApplication();
    const ids = [];
    for (let count = 0; count < 60; count++) ids.unshift(await aws.submit());
    const pages = [];
    for await (const { jobRuns } of paginateListJobRuns(
      { client: aws.serverless },
      { applicationId: aws.applicationId },
    )) {
      pages.push(jobRuns?.map(({ id }) => id));
      await aws.submit();
    }
    expect(pages).toEqual([ids.slice(0, 50), ids.slice(50)]);
  });

  it('filters by state and creation time', async () => {
    const aws = await new ServerlessAccount().withApplication();
    await aws.run();
    const createdAtAfter = new Date(aws.clock.now());
    const id = await aws.run();
    await aws.submit();
    const { jobRuns } = await aws.serverless.listJobRuns({
      applicationId: aws.applicationId,
      states: ['RUNNING', 'QUEUED'],
      createdAtAfter,
    });
    expect(jobRuns).toMatchObject([{ id }]);
  });

  it('lags behind a new run', async () => {
    const aws = await new ServerlessAccount({ listingLag: MINUTE }).withApplication();
    const { applicationId } = aws;
    await aws.run();
    expect((await aws.serverless.listJobRuns({ applicationId })).jobRuns).toHaveLength(0);
    await aws.clock.advance(MINUTE);
    expect((await aws.serverless.listJobRuns({ applicationId })).jobRuns).toHaveLength(1);
  });
});
