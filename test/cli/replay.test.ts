import { expect, it } from 'vitest';
import { listDeadLetters, replay } from '../../cli/replay/replay.ts';
import { route } from '../../cli/replay/route.ts';
import { deployedOn } from '../runs/scenario.ts';
import { MINUTE } from '../simulation/simulate.ts';

const FIRING = { pipeline: 'ratings', scheduledTime: '2026-01-31T02:00:00Z' };

it.each([
  ['on-upload', { source: 'aws.s3' }],
  ['on-emr-event', { source: 'aws.emr-serverless' }],
  ['on-emr-event', { source: 'aws.cloudformation' }],
  ['on-execution-end', { source: 'aws.states' }],
  ['on-schedule', FIRING],
  ['on-schedule', { FunctionName: 'any', Payload: JSON.stringify(FIRING) }],
  [
    'on-upload',
    { requestContext: { functionArn: 'arn:aws:lambda:r:1:function:a-dev-on-upload:$LATEST' }, requestPayload: {} },
  ],
  [undefined, { source: 'somebody.else' }],
  [undefined, null],
])('sends to %s the dead letter %j', (handler, letter) => {
  expect(route(JSON.stringify(letter)).handler).toBe(handler);
});

async function withDeadUpload() {
  const aws = await deployedOn('serverless');
  const queue = aws.services.stack.deadLetterQueueUrl;
  const mend = aws.failing(({ caller }) => caller.endsWith('on-upload'), 'fail', Infinity);
  aws.upload('jars/ratings-1.jar');
  await aws.wait(10 * MINUTE);

  const invoke = async (name: string, event: unknown) => {
    const result = await aws.world.lambda.invoke(name, JSON.stringify(event));
    if ('error' in result) throw new Error(result.message);
  };
  return { aws, queue, mend, replayAll: () => aws.as(() => replay(aws.services, invoke)) };
}

it('keeps a dead letter until it can be handled, and then runs its upload once', async () => {
  const { aws, queue, mend, replayAll } = await withDeadUpload();
  const letter = { handler: 'on-upload', subject: 'jars/ratings-1.jar' };
  expect(await aws.as(() => listDeadLetters(aws.services))).toMatchObject([{ ...letter, outcome: 'waiting' }]);
  expect(await replayAll()).toMatchObject([{ ...letter, outcome: 'failed' }]);
  mend();
  expect(await replayAll()).toMatchObject([{ ...letter, outcome: 'replayed' }]);
  expect(await aws.finish()).toMatchObject([{ status: 'SUCCEEDED', artifact: 'jars/ratings-1.jar' }]);
  expect(aws.world.sqs.messages(queue)).toEqual([]);
});

it('gets past any number of letters that nothing can handle, and keeps them', async () => {
  const { aws, queue, mend, replayAll } = await withDeadUpload();
  mend();
  for (let count = 0; count < 25; count++) aws.world.sqs.send(queue, 'not JSON');
  aws.world.sqs.messages(queue).reverse();
  expect((await replayAll()).map(({ outcome }) => outcome)).toEqual([...Array(25).fill('failed'), 'replayed']);
  expect(aws.world.sqs.messages(queue)).toHaveLength(25);
});
