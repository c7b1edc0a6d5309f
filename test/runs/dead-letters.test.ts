import { describe, expect, it } from 'vitest';
import { replay } from '../../cli/replay/replay.ts';
import { HOUR, MINUTE } from '../simulation/simulate.ts';
import { delivering, deployedOn, eventsFrom, jobsOf, place } from './scenario.ts';

const deadLetters = (aws) => aws.world.sqs.messages(aws.services.stack.deadLetterQueueUrl);

function replayed(aws) {
  const invoke = async (name, event) => {
    const result = await aws.world.lambda.invoke(name, JSON.stringify(event));
    if (result.error) throw new Error(result.message);
  };
  return aws.as(() => replay(aws.services, invoke));
}

const TRIGGERS = [
  ['upload', (aws) => aws.upload('jars/ratings-2.jar')],
  ['schedule', (aws) => aws.fire('ratings')],
];

async function deployed() {
  const aws = await deployedOn('serverless', { triggers: { upload: 'jars/*.jar', schedule: '0 2 * * *' } });
  await place(aws, 'jars/ratings-1.jar');
  return aws;
}

describe.each(TRIGGERS)('a trigger by %s', (kind, trigger) => {
  it('lands in the dead-letter queue when it cannot be recorded, and runs once when replayed', async () => {
    const aws = await deployed();
    const restore = aws.failing(({ caller }) => caller.endsWith(`on-${kind}`), 'fail', Infinity);
    trigger(aws);
    await aws.wait(10 * MINUTE);
    expect(await aws.finish()).toEqual([]);
    expect(deadLetters(aws)).toHaveLength(1);

    restore();
    expect(await replayed(aws)).toMatchObject([{ outcome: 'replayed' }]);
    expect(await aws.finish()).toMatchObject([{ status: 'SUCCEEDED', trigger: { kind } }]);
    expect(deadLetters(aws)).toEqual([]);
  });

  it('is started by the sweep when only its execution could not be', async () => {
    const aws = await deployed();
    aws.failing(
      ({ caller, operation }) => caller.endsWith(`on-${kind}`) && operation === 'StartExecution',
      'fail',
      Infinity,
    );
    trigger(aws);
    expect(await aws.finish(HOUR)).toMatchObject([{ status: 'SUCCEEDED', trigger: { kind } }]);
    expect(jobsOf(aws)).toHaveLength(1);
  });
});

it('an event that makes no sense lands in the dead-letter queue, with what is wrong', async () => {
  const aws = await deployed();
  aws.world.eventQueue.enqueue(`${aws.services.stack.name}-on-upload`, '{"detail": {}}');
  await aws.wait(10 * MINUTE);
  expect(deadLetters(aws)).toMatchObject([{ body: expect.stringContaining('detail.bucket') }]);
});

it('an upload that EventBridge itself could not deliver runs when replayed', async () => {
  const aws = await deployed();
  delivering(aws, 'aws.s3', () => []);
  aws.upload('jars/ratings-2.jar');
  aws.world.sqs.send(aws.services.stack.deadLetterQueueUrl, JSON.stringify(eventsFrom(aws, 'aws.s3').at(-1)));
  await replayed(aws);
  expect(await aws.finish()).toMatchObject([{ status: 'SUCCEEDED', artifact: 'jars/ratings-2.jar' }]);
});
