import { EventBridgeClient, PutRuleCommand, PutTargetsCommand } from '@aws-sdk/client-eventbridge';
import { CreateQueueCommand, ReceiveMessageCommand, SQSClient } from '@aws-sdk/client-sqs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { invoke, setVariables } from './product/functions.ts';
import { type Judge, recordCalls } from './product/permissions.ts';
import { seenBy } from './product/probe.ts';
import { deployLocally, type Stack } from './product/stack.ts';
import { until } from './product/until.ts';

const KEY = 'arn:aws:kms:us-east-1:000000000000:key/1234abcd-12ab-34cd-56ef-1234567890ab';
const DEFINITION = {
  name: 'scripts',
  storage: { bucket: 'our-data', kmsKey: KEY },
  pipelines: {
    script: {
      triggers: { upload: '**/*.py' },
      job: { kind: 'spark' },
      target: { kind: 'serverless', release: 'emr-7.13.0' },
    },
  },
};

const printing = (word) => `print('SAW "${word}"')\n`;

let stack: Stack;
let judgeCalls: Judge;

beforeAll(async () => {
  stack = await deployLocally(DEFINITION);
  judgeCalls = await recordCalls(stack, { kmsKey: KEY });
});
afterAll(() => stack?.stop());

const drop = (key, word) => stack.runs.after(() => stack.bucket.put(key, printing(word)), 'script');
const runIds = async () => (await stack.answer(['runs'])).map(({ runId }) => runId);

function deadLetters() {
  return until(async () => {
    const letters = await stack.answer(['replay', '--dry-run']);
    return letters.length > 0 && letters;
  });
}

/** Gives a way to read the event that S3 sends for an upload. */
async function overhear(key) {
  const [sqs, events] = [stack.client(SQSClient), stack.client(EventBridgeClient)];
  const { QueueUrl } = await sqs.send(new CreateQueueCommand({ QueueName: 'overheard' }));
  const EventPattern = JSON.stringify({ source: ['aws.s3'], detail: { object: { key: [key] } } });
  await events.send(new PutRuleCommand({ Name: 'overhear', EventPattern }));
  const Targets = [{ Id: 'queue', Arn: 'arn:aws:sqs:us-east-1:000000000000:overheard' }];
  await events.send(new PutTargetsCommand({ Rule: 'overhear', Targets }));
  return async () => {
    const { Body } = await until(async () => (await sqs.send(new ReceiveMessageCommand({ QueueUrl }))).Messages?.[0]);
    return JSON.parse(Body);
  };
}

describe('a stack of one pipeline on an existing bucket', () => {
  it('starts nothing when it is started by hand before any upload', async () => {
    const run = await stack.runs.byHand({});
    expect(run).toMatchObject({ status: 'FAILED', attempts: 0, diagnosis: { kind: 'missing-input' } });
  });

  it('runs an upload from a copy under its KMS key, and nothing that is under staging, logs or output', async () => {
    const before = await runIds();
    for (const folder of ['staging', 'logs', 'output']) await stack.bucket.put(`${folder}/a.py`, printing(folder));
    const run = await drop('first.py', 'first');
    expect(run.logs).toMatch(/^s3:\/\/our-data\/logs\//);
    expect(await seenBy(stack, run)).toBe('first');
    expect(await runIds()).toEqual([run.runId, ...before]);

    const [staged] = await stack.bucket.keys(`staging/runs/script/${run.runId}/`);
    expect(await stack.bucket.head(staged)).toMatchObject({ ServerSideEncryption: 'aws:kms', SSEKMSKeyId: KEY });
  });

  it("starts no second run for a repeated event, and runs the newest upload for the console's default input", async () => {
    const heard = await overhear('newer/second.py');
    const before = await runIds();
    const run = await drop('newer/second.py', 'second');
    const again = await invoke(stack, 'on-upload', await heard());
    expect(again.FunctionError).toBeUndefined();
    expect(await runIds()).toEqual([run.runId, ...before]);

    await stack.bucket.put('output/newest.py', printing('output'));
    const byHand = await stack.runs.byHand({ Comment: 'Insert your JSON here' });
    expect(byHand).toMatchObject({ status: 'SUCCEEDED', trigger: { kind: 'manual' } });
    expect(await seenBy(stack, byHand)).toBe('second');
  });

  it('fails an execution whose input names a parameter that there is not, and says so', async () => {
    const name = await stack.runs.start({ params: { day: 'today' } });
    await until(async () => (await stack.runs.execution(name)).status !== 'RUNNING');
    expect(await stack.runs.execution(name)).toMatchObject({
      status: 'FAILED',
      error: 'InvalidInput',
      cause: expect.stringContaining('script has no parameter'),
    });
  });

  it('keeps an upload that a broken function could not handle, and `replay` then runs it', async () => {
    const onUpload = `${stack.name}-on-upload`;
    const before = await runIds();
    const working = await setVariables(stack, onUpload, { DROPJAR_STACK: 'broken' });
    await stack.bucket.put('late.py', printing('late'));
    expect(await deadLetters()).toMatchObject([{ handler: 'on-upload', subject: expect.stringContaining('late.py') }]);
    expect(await runIds()).toEqual(before);

    await setVariables(stack, onUpload, working);
    const run = await stack.runs.after(() => stack.answer(['replay']), 'script');
    expect(await seenBy(stack, run)).toBe('late');
    expect(await stack.answer(['replay'])).toEqual([]);
  });

  it('keeps an event that makes no sense, says why, and leaves it in the queue when `replay` fails too', async () => {
    await invoke(stack, 'on-upload', { source: 'aws.s3', detail: {} }, 'Event');
    expect(await deadLetters()).toMatchObject([{ cause: expect.stringContaining('The event has no usable') }]);
    expect(await stack.answer(['replay'], 1)).toMatchObject([{ outcome: 'failed', handler: 'on-upload' }]);
    expect(await deadLetters()).toHaveLength(1);
  });

  it("has made no call that the function's policy denies", async () => {
    const { denied, deniedWithout } = await judgeCalls();
    expect(denied).toEqual([]);
    expect(deniedWithout('kms:GenerateDataKey')).toEqual(
      ['plan', 'submit', 'JobRole'].map((who) => `${who} kms:GenerateDataKey ${KEY}`),
    );
  });
});
