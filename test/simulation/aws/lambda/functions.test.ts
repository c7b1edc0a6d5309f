import { stat } from 'node:fs/promises';
import middy from '@middy/core';
import { expect, it } from 'vitest';
import { World } from '../world.ts';
import type { Handler } from './functions.ts';

function worldWith(handler: Handler): World {
  const world = new World({ seed: 1 });
  const onFailure = 'arn:aws:sqs:us-east-1:123456789012:dead';
  world.sqs.createQueue('dead');
  world.lambda.register({ name: 'work', timeoutSeconds: 10, environment: {}, onFailure }, handler);
  return world;
}

it('times a function out', async () => {
  const world = worldWith(() => new Promise((resolve) => setTimeout(resolve, 11_000)));
  expect(await world.loop.run(() => world.lambda.invoke('work', '{}'))).toMatchObject({ error: 'Sandbox.Timedout' });
});

it('stops the clock while a function waits for something real', async () => {
  const world = worldWith(middy().handler(async () => (await stat(import.meta.filename)).isFile()));
  expect(await world.loop.run(() => world.lambda.invoke('work', '{}'))).toEqual({ payload: 'true' });
  const [invocation] = world.lambda.invocations;
  expect(invocation?.end).toBe(invocation?.start);
});

it('tries an event three times, not counting throttles, and then sends it to the destination', async () => {
  const world = worldWith(() => Promise.reject(new RangeError('no')));
  let throttles = 4;
  world.hooks.invokeFault = () => (throttles-- > 0 ? 'throttle' : undefined);
  world.eventQueue.enqueue('work', '{"id":7}');
  await world.loop.runUntilIdle();
  expect(world.lambda.invocations).toHaveLength(3);
  expect(world.sqs.messages('dead').map(({ body }) => JSON.parse(body))).toMatchObject([
    { requestPayload: { id: 7 }, responsePayload: { errorType: 'RangeError' } },
  ]);
});
