import { describe, expect, it } from 'vitest';
import { HOUR, MINUTE, SECOND } from '../simulation/simulate.ts';
import { deployedOn, eventsFrom, isPoll, jobsOf, KINDS, leftRunning, startJob, statusesOf } from './scenario.ts';

const LONG = { job: { seconds: 7_200 } };

const pollsOf = (aws) => aws.world.lambda.invocations.filter(({ name }) => name.endsWith('-poll'));

async function loseSight(aws) {
  await startJob(aws);
  const restore = aws.failing(isPoll, 'fail', Infinity);
  await aws.until(() => aws.executions[0].status !== 'RUNNING');
  return restore;
}

it.each([
  'ResourceNotReadyException',
  'ResourceConflictException',
  'CodeArtifactUserPendingException',
  'ENINotReadyException',
  'AWSLambdaException',
])('waits for a function that Lambda is waking, and that answers %s meanwhile', async (error) => {
  const aws = await deployedOn('serverless', { monitoring: { onLost: 'cancel' } }, LONG);
  aws.world.lambda.deactivate(`${aws.services.stack.name}-poll`, 10 * MINUTE, `Lambda.${error}`);
  expect(await aws.run()).toMatchObject({ status: 'SUCCEEDED' });
  expect(statusesOf(aws.executions)).toEqual(['SUCCEEDED']);
  expect(pollsOf(aws)[0].start - aws.records[0].createdAt).toBeGreaterThan(10 * MINUTE);
});

describe.each(KINDS)('monitoring on the %s target', (kind) => {
  it('waits out throttling, which uses no retries and cancels nothing', async () => {
    const aws = await deployedOn(kind, { monitoring: { maxRetries: 0, onLost: 'cancel' } });
    aws.failing(isPoll, 'throttle', 30);
    expect(await aws.run()).toMatchObject({ status: 'SUCCEEDED' });
    expect(aws.world.calls.filter(({ fault }) => fault === 'throttle')).toHaveLength(30);
    expect(statusesOf(aws.executions)).toEqual(['SUCCEEDED']);
    expect(jobsOf(aws)).toMatchObject([{ cancelRequestedAt: undefined }]);
  });

  it.each([
    ['crash', 1],
    ['hang', 3],
  ])('polls the same job again after a %s', async (fault, times) => {
    const aws = await deployedOn(kind, { target: { requests: { timeout: '30s' } } });
    aws.failing(isPoll, fault, times);
    expect(await aws.run()).toMatchObject({ status: 'SUCCEEDED', attempts: 1 });
    expect(pollsOf(aws).filter(({ result }) => result.error)).toHaveLength(1);
    expect(aws.executions).toHaveLength(1);
    expect(jobsOf(aws)).toHaveLength(1);
  });

  it('fails as LOST when the retries run out, and leaves the job running with no second one beside it', async () => {
    const aws = await deployedOn(kind, { retries: { job: 3, on: 'any' } }, LONG);
    await loseSight(aws);
    expect(aws.executions[0]).toMatchObject({ status: 'FAILED', error: 'LOST' });
    await aws.wait(HOUR);
    expect(aws.runs).toMatchObject([{ status: 'LOST', reason: expect.stringContaining('internal error') }]);
    expect(jobsOf(aws)).toMatchObject([{ state: 'RUNNING', cancelRequestedAt: undefined }]);
  });

  it.each([
    [0, 'SUCCEEDED'],
    [1, 'FAILED'],
  ])('settles a LOST run whose job exits %i as %s, once EMR answers again', async (code, status) => {
    const aws = await deployedOn(kind, {}, { job: { seconds: 1_800, code } });
    const restore = await loseSight(aws);
    await aws.wait(40 * MINUTE);
    restore();
    expect(await aws.finish(HOUR)).toMatchObject([{ status, attempts: 1 }]);
    expect(eventsFrom(aws, 'dropjar').map(({ detail }) => detail.status)).toEqual(['LOST', status]);
    expect(await leftRunning(aws)).toEqual([]);
  });

  it('does not retry a denied poll, names the call, and leaves the job running', async () => {
    const aws = await deployedOn(kind, {}, LONG);
    await startJob(aws);
    aws.failing(isPoll, 'deny', Infinity);
    await aws.until(() => aws.executions[0].status !== 'RUNNING');
    expect(aws.runs).toMatchObject([
      { status: 'LOST', reason: expect.stringMatching(/(GetJobRun|Steps?) on .* denied/) },
    ]);
    expect(aws.world.calls.filter(({ fault }) => fault === 'deny')).toHaveLength(1);
    expect(jobsOf(aws)).toMatchObject([{ state: 'RUNNING', cancelRequestedAt: undefined }]);
  });

  it('cancels the job of a LOST run with onLost: cancel', async () => {
    const aws = await deployedOn(kind, { monitoring: { onLost: 'cancel' } }, LONG);
    const restore = await loseSight(aws);
    expect(aws.executions[0].error).toBe('LOST');
    expect(jobsOf(aws)[0].cancelRequestedAt).toBeDefined();
    restore();
    expect(statusesOf(await aws.finish())).toEqual(['CANCELLED']);
    expect(await leftRunning(aws)).toEqual([]);
  });

  it('carries out onLost: cancel later when the cancel cannot get through either', async () => {
    const aws = await deployedOn(kind, { monitoring: { onLost: 'cancel' } }, LONG);
    await startJob(aws);
    const restore = aws.failing(({ service }) => service.startsWith('emr'), 'fail', Infinity);
    await aws.wait(20 * MINUTE);
    expect(statusesOf(aws.runs)).toEqual(['LOST']);
    restore();
    expect(statusesOf(await aws.finish(HOUR))).toEqual(['CANCELLED']);
    expect(await leftRunning(aws)).toEqual([]);
  });
});

it.each([
  [{}, [15, 30, 60]],
  [{ maxRetries: 6 }, [15, 30, 60, 120, 240, 300]],
  [{ maxRetries: 3, baseBackoff: '10s', maxBackoff: '25s' }, [10, 20, 25]],
  [{ maxRetries: 0 }, []],
])('backs off between failed polls with monitoring %j', async (monitoring, waits) => {
  const aws = await deployedOn('serverless', { monitoring }, LONG);
  await loseSight(aws);
  const failed = pollsOf(aws).filter(({ result }) => result.error);
  expect(failed.slice(1).map(({ start }, index) => Math.round((start - failed[index].end) / SECOND))).toEqual(waits);
});

it('counts only failures in a row', async () => {
  const aws = await deployedOn('serverless', { monitoring: { maxRetries: 1 } }, LONG);
  let polls = 0;
  aws.failing((call) => isPoll(call) && polls++ % 2 === 0, 'crash', 5);
  await aws.run();
  expect(pollsOf(aws).filter(({ result }) => result.error)).toHaveLength(5);
  expect(statusesOf(aws.executions)).toEqual(['SUCCEEDED']);
});

it('waits out the throttling of its own functions', async () => {
  const aws = await deployedOn('serverless', { monitoring: { maxRetries: 0 } });
  let left = 20;
  aws.world.hooks.invokeFault = ({ name }) => (name.endsWith('-poll') && left-- > 0 ? 'throttle' : undefined);
  await aws.run();
  expect(statusesOf(aws.executions)).toEqual(['SUCCEEDED']);
});
