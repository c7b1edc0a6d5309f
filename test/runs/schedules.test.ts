import { describe, expect, it } from 'vitest';
import { TARGETS } from '../simulation/definitions.ts';
import { deploymentOf, STACK_NAME } from '../simulation/deployment.ts';
import { HOUR, MINUTE, Simulation } from '../simulation/simulate.ts';
import { templateFor } from '../simulation/template.ts';
import { definitionOn, spark } from './scenario.ts';

const job = spark({ entryPoint: 'app.jar' });
const every = (schedule) => definitionOn('serverless', { triggers: { schedule }, job });
const timesOf = (aws) => aws.records.map(({ trigger }) => new Date(trigger.time).toISOString().slice(11, 16));

/** The simulation starts at midnight, and this deploys at 00:10. */
async function deployedLater(source) {
  const aws = new Simulation(definitionOn('serverless', { triggers: {}, job }));
  aws.upload('app.jar');
  await aws.wait(10 * MINUTE);
  await aws.redeploy(source);
  return aws;
}

describe('a rate', () => {
  it.each([
    ['1h', ['01:00', '02:00', '03:00']],
    ['2h', ['02:00']],
    ['90m', ['01:30', '03:00']],
    ['1d', []],
  ])('of %s does not fire when it is deployed, and then keeps to the clock', async (rate, times) => {
    const aws = await deployedLater(every(rate));
    await aws.wait(3 * HOUR);
    expect(timesOf(aws)).toEqual(times);
  });

  it('that divides no hour is still kept to exactly', async () => {
    const aws = await deployedLater(every('47m'));
    await aws.wait(4 * HOUR);
    const times = aws.records.map(({ trigger }) => trigger.time / MINUTE);
    expect(times.slice(1).map((time, index) => time - times[index])).toEqual([47, 47, 47, 47, 47]);
  });

  it('is neither fired nor moved by a deployment that changes its schedule', async () => {
    const aws = await deployedLater(every('90m'));
    await aws.wait(100 * MINUTE);
    await aws.redeploy(every({ rate: '45m', timezone: 'Europe/Berlin' }));
    await aws.wait(80 * MINUTE);
    expect(timesOf(aws)).toEqual(['01:30', '02:15', '03:00']);
  });
});

describe('among 250 pipelines, each with a schedule and an address', () => {
  const pipelines = Array.from({ length: 250 }, (_, index) => [
    `p${index}`,
    {
      triggers: { schedule: { cron: `${index % 60} ${Math.floor(index / 60)} * * *`, timezone: 'Europe/Berlin' } },
      job,
      target: TARGETS.serverless,
      notify: { email: `team${index}@example.com`, on: 'SUCCEEDED' },
    },
  ]);
  const crowd = { pipelines: Object.fromEntries(pipelines) };

  it('each runs once at its own time, however often the firing is delivered', async () => {
    const aws = await deployedLater(crowd);
    aws.world.hooks.delivery = ({ source }) => (source === 'aws.scheduler' ? [0, 20_000] : undefined);
    await aws.wait(3.5 * MINUTE);
    expect(aws.runs.map(({ pipeline }) => pipeline)).toEqual(['p71', 'p72', 'p73']);
  });

  it('each run is published to the topic that its address is subscribed to', async () => {
    const aws = await deployedLater(crowd);
    await aws.wait(20 * MINUTE);
    const { Resources } = templateFor(deploymentOf(crowd).definition);
    const subscriptions = Object.values(Resources).filter(({ Type }) => Type === 'AWS::SNS::Subscription');
    const topicOf = Object.fromEntries(
      subscriptions.map(({ Properties }) => [Properties.Endpoint, `${STACK_NAME}-${Properties.TopicArn.Ref}`]),
    );
    const { published } = aws.world.sns;
    const used = published.map(({ topic }) => topic.split(':')[5]);
    expect(used).toEqual(published.map(({ attributes }) => topicOf[JSON.parse(attributes.recipients)[0]]));
    expect(new Set(used).size).toBe(4);
  });
});
