import { describe, expect, it } from 'vitest';
import { HOUR, MINUTE, SECOND } from '../simulation/simulate.ts';
import { delivering, deployedOn, isStatusCall, jobsOf, KINDS, startJob, statusesOf, workOf } from './scenario.ts';

const LONG = { job: { seconds: 7_200 } };
const AT_ONCE = { applicationStart: 1, jobRunLaunch: 1, clusterStart: 1, clusterBootstrap: 1, stepStart: 1 };

describe.each(KINDS)('a run on the %s target', (kind) => {
  it("notices the job's end within seconds, from EMR's event", async () => {
    const aws = await deployedOn(kind, {}, { job: { seconds: 1_200 } });
    const run = await aws.run();
    expect(Date.parse(run.endedAt) - workOf(aws)[0].endedAt).toBeLessThan(5 * SECOND);
  });

  it("notices the job's end promptly with no events at all", async () => {
    const aws = await deployedOn(kind, {}, { job: { seconds: 1_200 } });
    delivering(aws, 'aws.emr', () => []);
    const run = await aws.run();
    expect(run.status).toBe('SUCCEEDED');
    expect(Date.parse(run.endedAt) - workOf(aws)[0].endedAt).toBeLessThan(2 * MINUTE);
  });

  it('notices an end whose event alone is lost within `polling.max`', async () => {
    const aws = await deployedOn(kind, { polling: { max: '4m' } }, { job: { seconds: 1_200 } });
    delivering(aws, 'aws.emr', ({ detail }) => (['SUCCESS', 'COMPLETED'].includes(detail.state) ? [] : undefined));
    const run = await aws.run();
    expect(run.status).toBe('SUCCEEDED');
    expect(Date.parse(run.endedAt) - workOf(aws)[0].endedAt).toBeLessThan(4 * MINUTE + 5 * SECOND);
  });

  it('asks about a 20-minute job and its compute six times at most, clean-up included', async () => {
    const aws = await deployedOn(kind, {}, { job: { seconds: 1_200 } });
    await aws.run();
    await aws.wait(HOUR);
    expect(aws.world.calls.filter(isStatusCall).length).toBeLessThanOrEqual(6);
  });

  it.each(['-submit', '-watch'])('does not miss an end that is announced while %s is still at work', async (caller) => {
    const aws = await deployedOn(
      kind,
      { polling: { first: '1h' } },
      { job: { seconds: 1 }, standIn: { delays: AT_ONCE } },
    );
    const isSlow = (call) => call.caller.endsWith(caller) && jobsOf(aws).length > 0;
    aws.world.hooks.latency = (call) => (isSlow(call) ? 2 * SECOND : undefined);
    aws.upload('jars/ratings-1.jar');
    const [run] = await aws.finish(2 * HOUR);
    expect(Date.parse(run.endedAt) - workOf(aws)[0].endedAt).toBeLessThan(MINUTE);
  });

  it('believes EMR, not an event that says the job has ended', async () => {
    const aws = await deployedOn(kind, {}, LONG);
    await startJob(aws);
    const event = aws.world.bus.events.findLast(({ detail }) => detail.jobRunId ?? detail.stepId);
    aws.world.bus.route({ ...event, detail: { ...event.detail, state: 'FAILED' } });
    expect(statusesOf(await aws.finish())).toEqual(['SUCCEEDED']);
  });
});
