import { randomUUID } from 'node:crypto';
import {
  CreateStateMachineCommand,
  DescribeExecutionCommand,
  type DescribeExecutionOutput,
  GetExecutionHistoryCommand,
  SFNClient,
  StartExecutionCommand,
  StopExecutionCommand,
} from '@aws-sdk/client-sfn';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { installEmulator } from '../../local/tools/index.ts';
import { FUNCTION, ROLE } from '../local/emulated-stack.ts';
import { PATIENTLY, type ProbedEmulator, startProbedEmulator } from '../local/probed-emulator.ts';

let local: ProbedEmulator;
let sfn: SFNClient;

beforeAll(async () => {
  await installEmulator(() => {});
  vi.stubEnv('AWS_SESSION_TOKEN', 'the-users-token');
  vi.stubEnv('HTTPS_PROXY', 'http://127.0.0.1:9');
  local = await startProbedEmulator();
  vi.unstubAllEnvs();
  sfn = new SFNClient({ endpoint: local.endpoint });
});
afterAll(() => local.stop());

const invoke = {
  Type: 'Task',
  Resource: 'arn:aws:states:::lambda:invoke',
  Parameters: { FunctionName: FUNCTION, 'Payload.$': '$' },
  End: true,
};
const callback = { ...invoke, Resource: `${invoke.Resource}.waitForTaskToken`, TimeoutSecondsPath: '$.seconds' };
const Done = { Type: 'Succeed' };

async function start(States: object, input: object): Promise<string | undefined> {
  const definition = JSON.stringify({ StartAt: 'First', States });
  const { stateMachineArn } = await sfn.send(
    new CreateStateMachineCommand({ name: randomUUID(), roleArn: ROLE, definition }),
  );
  const command = new StartExecutionCommand({ stateMachineArn, name: 'run', input: JSON.stringify(input) });
  return (await sfn.send(command)).executionArn;
}

async function run(States: object, input: object): Promise<DescribeExecutionOutput> {
  const executionArn = await start(States, input);
  return vi.waitUntil(async () => {
    const execution = await sfn.send(new DescribeExecutionCommand({ executionArn }));
    return execution.status !== 'RUNNING' && execution;
  }, PATIENTLY);
}

describe('a function', () => {
  it("runs on this Node, with the local endpoints and none of the user's AWS settings", async () => {
    const { node, env } = JSON.parse((await run({ First: invoke }, {})).output ?? '').Payload;
    expect(node).toBe(process.execPath);
    expect(env).toMatchObject({ ...local.env, AWS_ACCESS_KEY_ID: '000000000000', AWS_SESSION_TOKEN: '' });
    expect(env).not.toHaveProperty('HTTPS_PROXY');
  });

  it.each([
    ['a plain task', invoke],
    ['a callback task', callback],
  ])('fails %s with the name of its error', async (_, First) => {
    const execution = await run({ First }, { failWith: 'Throttled', seconds: 3600 });
    expect(execution).toMatchObject({ status: 'FAILED', error: 'Throttled' });
    expect(JSON.parse(execution.cause ?? '')).toMatchObject({ errorType: 'Throttled', errorMessage: 'as asked' });
  });
});

describe('an execution', () => {
  it('gives up on a callback after TimeoutSecondsPath, and keeps its input', async () => {
    const First = { ...callback, Catch: [{ ErrorEquals: ['States.Timeout'], ResultPath: null, Next: 'Done' }] };
    expect(JSON.parse((await run({ First, Done }, { seconds: 1 })).output ?? '')).toEqual({ seconds: 1 });
  });

  it('counts, waits and fails by paths, and says why in its status event', async () => {
    const Parameters = {
      'count.$': 'States.MathAdd($.count, 1)',
      'seconds.$': 'States.ArrayGetItem($.backoff, $.count)',
      error: 'Lost',
    };
    const States = {
      First: { Type: 'Pass', Parameters, Next: 'Wait' },
      Wait: { Type: 'Wait', SecondsPath: '$.seconds', Next: 'Fail' },
      Fail: { Type: 'Fail', ErrorPath: '$.error', CausePath: "States.Format('after {}', $.count)" },
    };
    await run(States, { count: 1, backoff: [3600, 0] });
    await local.expectMessage({ detail: { name: 'run', status: 'FAILED', error: 'Lost', cause: 'after 2' } });
  });

  it.each([
    ['a parameter that is missing', { Type: 'Pass', Parameters: { 'a.$': '$.absent' }, End: true }],
    [
      'a choice on something missing',
      { Type: 'Choice', Choices: [{ Variable: '$.absent', IsNull: true, Next: 'Done' }] },
    ],
    ['a wait of a fraction of a second', { Type: 'Wait', SecondsPath: '$.seconds', End: true }],
    ['a timeout of a fraction of a second', callback],
    [
      'a missing result, whatever is caught',
      { ...invoke, ResultSelector: { 'a.$': '$.absent' }, Catch: [{ ErrorEquals: ['States.ALL'], Next: 'Done' }] },
    ],
  ])('fails on %s', async (_, First) => {
    expect(await run({ First, Done }, { seconds: 0.5 })).toMatchObject({ status: 'FAILED', error: 'States.Runtime' });
  });

  it('counts null as present', async () => {
    const First = { Type: 'Choice', Choices: [{ Variable: '$.value', IsPresent: true, Next: 'Done' }] };
    expect(await run({ First, Done }, { value: null })).toMatchObject({ status: 'SUCCEEDED' });
  });

  it('stays stopped when its task then times out, and says why in its status event', async () => {
    const executionArn = await start({ First: callback }, { seconds: 3 });
    const lastEvent = async (): Promise<unknown> =>
      (await sfn.send(new GetExecutionHistoryCommand({ executionArn }))).events?.at(-1)?.type;
    await expect.poll(lastEvent, PATIENTLY).toBe('TaskScheduled');
    await sfn.send(new StopExecutionCommand({ executionArn, error: 'Cancelled', cause: 'by hand' }));
    await local.expectMessage({ detail: { executionArn, status: 'ABORTED', error: 'Cancelled', cause: 'by hand' } });

    // A later task with the same timeout outlasts the first.
    await run({ First: callback }, { seconds: 3 });
    expect(await lastEvent()).toBe('ExecutionAborted');
  });
});
