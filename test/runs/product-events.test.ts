import { describe, expect, it } from 'vitest';
import { HOUR, MINUTE, SECOND } from '../simulation/simulate.ts';
import { delivering, deployedOn, eventsFrom, jobsOf, leftRunning, startJob } from './scenario.ts';

const STACKS = 'aws.cloudformation';

const statusOf = ({ detail }) => detail['status-details'].status;
const dropping = (aws, pattern) => delivering(aws, STACKS, (event) => (pattern.test(statusOf(event)) ? [] : undefined));
const statesOf = (aws) => aws.emr.provisionedProducts().map(({ state }) => state);

/** From the product being ready to the step being added. */
async function delayOf(aws) {
  aws.upload('jars/ratings-1.jar');
  await aws.until(() => statesOf(aws)[0] === 'AVAILABLE');
  const readyAt = aws.world.loop.now();
  expect(await aws.finish()).toMatchObject([{ status: 'SUCCEEDED', attempts: 1 }]);
  return jobsOf(aws)[0].createdAt - readyAt;
}

describe('a product that is being provisioned', () => {
  it("is looked at once, when its stack's event has come", async () => {
    const aws = await deployedOn('catalog');
    expect(await delayOf(aws)).toBeLessThan(10 * SECOND);
    expect(aws.callsTo('DescribeRecord')).toHaveLength(1);
  });

  it('is looked at again soon when its record is slow to follow the stack', async () => {
    const aws = await deployedOn('catalog', {}, { standIn: { delays: { record: 40 * SECOND } } });
    expect(await delayOf(aws)).toBeLessThan(40 * SECOND);
    expect(aws.callsTo('DescribeRecord').length).toBeGreaterThan(1);
  });

  it('is polled for when no events come', async () => {
    const aws = await deployedOn('catalog');
    dropping(aws, /./);
    expect(await delayOf(aws)).toBeLessThan(2 * MINUTE);
    expect(await leftRunning(aws)).toEqual([]);
  });

  it('is found ready within `polling.max` when only the last event is lost', async () => {
    const aws = await deployedOn('catalog', { polling: { max: '6m' } });
    dropping(aws, /CREATE_COMPLETE/);
    expect(await delayOf(aws)).toBeLessThan(6 * MINUTE);
  });

  it('is not taken for ready on the word of an event', async () => {
    const aws = await deployedOn('catalog');
    aws.upload('jars/ratings-1.jar');
    await aws.wait(MINUTE);
    const [event] = eventsFrom(aws, STACKS);
    aws.world.bus.route({ ...event, detail: { ...event.detail, 'status-details': { status: 'CREATE_COMPLETE' } } });
    await aws.wait(MINUTE);
    expect(jobsOf(aws)).toEqual([]);
    expect(await aws.finish()).toMatchObject([{ status: 'SUCCEEDED', attempts: 1 }]);
  });
});

describe('a product whose termination has been asked for', () => {
  it.each([
    ['is not asked about once its stack is deleted', /^$/, 0],
    ['is asked about if that event is lost', /DELETE_COMPLETE/, 1],
  ])('%s', async (_, lost, looks) => {
    const aws = await deployedOn('catalog');
    dropping(aws, lost);
    await aws.run();
    await aws.wait(HOUR);
    expect(statesOf(aws)).toEqual(['TERMINATED']);
    expect(aws.callsTo('DescribeProvisionedProduct')).toHaveLength(looks);
  });

  it('is terminated again after its stack could not be deleted', async () => {
    const aws = await deployedOn('catalog');
    await startJob(aws);
    const [cluster] = aws.emr.clusters();
    cluster.isProtected = true;
    await aws.finish();
    await aws.wait(MINUTE);
    expect(eventsFrom(aws, STACKS).map(statusOf)).toContain('DELETE_FAILED');
    cluster.isProtected = false;
    await aws.wait(20 * MINUTE);
    expect(statesOf(aws)).toEqual(['TERMINATED']);
  });
});

it("writes nothing down about the account's other stacks", async () => {
  const aws = await deployedOn('catalog');
  await aws.run();
  await aws.wait(HOUR);
  const [event] = eventsFrom(aws, STACKS);
  const stack = 'arn:aws:cloudformation:us-east-1:123456789012:stack/website/00000000-0000-4000-8000-000000000001';
  aws.world.calls.length = 0;
  aws.world.bus.route({ ...event, detail: { ...event.detail, 'stack-id': stack } });
  await aws.wait(10 * SECOND);
  const { event: received, result } = aws.world.lambda.invocations.findLast(({ name }) => name.endsWith('-emr-event'));
  expect([JSON.stringify(received), result.error]).toEqual([expect.stringContaining(stack), undefined]);
  expect(aws.world.calls.filter(({ caller }) => caller.endsWith('-emr-event'))).toEqual([]);
});
