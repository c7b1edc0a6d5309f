import { SFN } from '@aws-sdk/client-sfn';
import { expect, it } from 'vitest';
import type { Handler } from '../lambda/functions.ts';
import { clientConfig } from '../transport/client-config.ts';
import { World } from '../world.ts';
import type { Definition } from './definition.ts';

const sfn = new SFN(clientConfig);
const Resource = 'arn:aws:states:::lambda:invoke';
const Parameters = { FunctionName: 'work', Payload: { 'state.$': '$', 'execution.$': '$$.Execution' } };
const task = (rest: object) => ({ Type: 'Task', Resource, Parameters, OutputPath: '$.Payload', ...rest });

function start(States: Definition['States'], handler: Handler = () => ({}), input: object = {}) {
  const world = new World({ seed: 1 });
  world.lambda.register({ name: 'work', timeoutSeconds: 900, environment: {} }, handler);
  world.states.define({ name: 'run', definition: { StartAt: Object.keys(States)[0] ?? '', States } });
  return { world, execution: world.states.start('run', JSON.stringify(input), 'first') };
}

it('retries, catches and fails with the error of the function, counting as AWS does', async () => {
  const Retry = [{ ErrorEquals: ['RangeError'], MaxAttempts: 2, MaxDelaySeconds: 1, JitterStrategy: 'FULL' }];
  const { world, execution } = start(
    {
      Work: task({ Retry, Catch: [{ ErrorEquals: ['States.ALL'], ResultPath: '$', Next: 'Sort' }], End: true }),
      Sort: { Type: 'Choice', Choices: [{ Variable: '$.absent', IsPresent: false, Next: 'Fail' }] },
      Fail: { Type: 'Fail', ErrorPath: '$.Error', CausePath: '$.Cause' },
    },
    () => Promise.reject(new RangeError('too far')),
  );
  await world.loop.runUntilIdle();
  expect(execution).toMatchObject({ status: 'FAILED', error: 'RangeError', transitions: 5, historyEvents: 16 });
  expect(JSON.parse(execution.cause ?? '').errorMessage).toBe('too far');
});

it('waits for a token, with a new one after each time-out', async () => {
  const tokens: string[] = [];
  const Watch = {
    Type: 'Task',
    Resource: `${Resource}.waitForTaskToken`,
    Parameters: { FunctionName: 'work', Payload: { 'token.$': '$$.Task.Token' } },
    TimeoutSecondsPath: '$.seconds',
    ResultPath: null,
    Catch: [{ ErrorEquals: ['States.Timeout'], ResultPath: null, Next: 'Watch' }],
    End: true,
  };
  const { world, execution } = start({ Watch }, ({ token }) => tokens.push(token), { seconds: 300 });
  const wake = (taskToken?: string) => world.loop.run(() => sfn.sendTaskSuccess({ taskToken, output: '{}' }));
  await world.loop.runFor(400_000);
  await expect(wake(tokens[0])).rejects.toMatchObject({ name: expect.stringMatching(/TaskTimedOut|TaskDoesNotExist/) });
  await wake(tokens[1]);
  expect(execution).toMatchObject({ status: 'SUCCEEDED', output: '{"seconds":300}', visited: ['Watch', 'Watch'] });
});

it('redrives from the state that an abort kept it out of, with the same context', async () => {
  const { world, execution } = start(
    {
      Count: { Type: 'Pass', Parameters: { 'n.$': 'States.MathAdd($.n, 1)' }, Next: 'Work' },
      Work: task({ End: true }),
    },
    (event) => event,
    { n: 1 },
  );
  world.hooks.entering = ({ redriveCount }, state) => (state === 'Work' && redriveCount === 0 ? 'ABORTED' : undefined);
  await world.loop.runFor(60_000);
  expect([execution.status, world.lambda.invocations]).toEqual(['ABORTED', []]);
  execution.redrive();
  await world.loop.runUntilIdle();
  expect(JSON.parse(execution.output ?? '')).toMatchObject({
    state: { n: 2 },
    execution: { Id: execution.arn, Name: 'first', Input: { n: 1 }, StartTime: '2026-01-01T00:00:00.000Z' },
  });
  expect(world.bus.events.map(({ detail }) => detail.status)).toEqual(['RUNNING', 'ABORTED', 'RUNNING', 'SUCCEEDED']);
});

it('lets a function in flight run on after a stop, and goes no further', async () => {
  const slow = () => new Promise((resolve) => setTimeout(resolve, 120_000, 'done'));
  const { world, execution } = start({ Work: task({ Next: 'More' }), More: task({ End: true }) }, slow);
  await world.loop.runFor(90_000);
  await world.loop.run(() => sfn.stopExecution({ executionArn: execution.arn }));
  await world.loop.runUntilIdle();
  expect(world.lambda.invocations).toMatchObject([{ result: { payload: '"done"' } }]);
  const described = await world.loop.run(() => sfn.describeExecution({ executionArn: execution.arn }));
  expect([described.status, execution.visited]).toEqual(['ABORTED', ['Work']]);
});

it('accepts a name again only with the same input, and only while it runs', async () => {
  const { world, execution } = start({ Rest: { Type: 'Wait', Seconds: 60, End: true } });
  const again = (input: string) =>
    world.loop.run(() => sfn.startExecution({ stateMachineArn: execution.stateMachineArn, name: 'first', input }));
  expect((await again('{}')).executionArn).toBe(execution.arn);
  await expect(again('{"a":1}')).rejects.toMatchObject({ name: 'ExecutionAlreadyExists' });
  await world.loop.runUntilIdle();
  await expect(again('{}')).rejects.toMatchObject({ name: 'ExecutionAlreadyExists' });
});

it('fails at 25,000 history events', async () => {
  const { world, execution } = start({ Spin: { Type: 'Pass', Next: 'Spin' } });
  await world.loop.runUntilIdle();
  expect(execution).toMatchObject({ status: 'FAILED', historyEvents: 25_000, redrivable: false });
});

it('fails on a result over 256 KiB, which States.ALL does not catch', async () => {
  const Work = task({ Catch: [{ ErrorEquals: ['States.ALL'], Next: 'Done' }], Next: 'Done' });
  const { world, execution } = start({ Work, Done: { Type: 'Succeed' } }, () => 'x'.repeat(300_000));
  await world.loop.runUntilIdle();
  expect(execution).toMatchObject({ status: 'FAILED', error: 'States.DataLimitExceeded' });
});
