import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { CloudFormationClient, DescribeStacksCommand } from '@aws-sdk/client-cloudformation';
import { CloudWatchLogsClient, DescribeLogGroupsCommand } from '@aws-sdk/client-cloudwatch-logs';
import { DynamoDBClient, ListTablesCommand } from '@aws-sdk/client-dynamodb';
import { EMRServerlessClient, ListApplicationsCommand } from '@aws-sdk/client-emr-serverless';
import { EventBridgeClient, PutRuleCommand, PutTargetsCommand } from '@aws-sdk/client-eventbridge';
import { ListBucketsCommand, ListObjectVersionsCommand, S3Client } from '@aws-sdk/client-s3';
import { CreateQueueCommand, ReceiveMessageCommand, SQSClient } from '@aws-sdk/client-sqs';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { launch } from './product/cli.ts';
import { deployLocally, type Stack } from './product/stack.ts';
import { until } from './product/until.ts';

// With a role of the user's own, the selftest also makes folders in the user's bucket.
const target = { kind: 'serverless', release: 'emr-7.13.0', role: 'arn:aws:iam::000000000000:role/jobs' };

let stack: Stack;
let before;
const send = (Client, command) => stack.client(Client).send(command);
const applications = async () => (await send(EMRServerlessClient, new ListApplicationsCommand({}))).applications;

async function everything() {
  const { Stacks } = await send(CloudFormationClient, new DescribeStacksCommand({}));
  const Bucket = Stacks[0].Outputs.find(({ OutputKey }) => OutputKey === 'Bucket').OutputValue;
  const { Versions, DeleteMarkers } = await send(S3Client, new ListObjectVersionsCommand({ Bucket }));
  const { logGroups } = await send(CloudWatchLogsClient, new DescribeLogGroupsCommand({}));
  return {
    stacks: Stacks.map(({ StackName }) => StackName),
    buckets: (await send(S3Client, new ListBucketsCommand({}))).Buckets.map(({ Name }) => Name),
    tables: (await send(DynamoDBClient, new ListTablesCommand({}))).TableNames,
    logGroups: logGroups.map(({ logGroupName }) => logGroupName),
    objects: { Versions, DeleteMarkers },
    applications: await applications(),
    runs: await stack.answer(['runs']),
  };
}

/** Gives a way to read the sources of the events that a rule for `source` has heard. */
async function listenTo(source) {
  const Name = source.replace('.', '-');
  const { QueueUrl } = await send(SQSClient, new CreateQueueCommand({ QueueName: Name }));
  await send(EventBridgeClient, new PutRuleCommand({ Name, EventPattern: JSON.stringify({ source: [source] }) }));
  const Targets = [{ Id: 'queue', Arn: `arn:aws:sqs:us-east-1:000000000000:${Name}` }];
  await send(EventBridgeClient, new PutTargetsCommand({ Rule: Name, Targets }));
  return async () => (await send(SQSClient, new ReceiveMessageCommand({ QueueUrl }))).Messages ?? [];
}

beforeAll(async () => {
  stack = await deployLocally({
    pipelines: { mine: { triggers: { upload: '*.py' }, job: { kind: 'spark' }, target } },
  });
  before = await everything();
});
afterAll(() => stack?.stop());

it('passes on the local stack, tells nobody, and leaves nothing', async () => {
  const [realEvents, selftestEvents] = [await listenTo('dropjar'), await listenTo('dropjar.selftest')];
  const { code, stdout, stderr } = await stack.dropjar('selftest', '--json', '--report', 'report.json');
  const { checks } = JSON.parse(stdout);

  // On a busy machine, the application can have stopped before a run gets to it.
  const mayBeUnchecked = ['vCPU quota', 'e-mail and alarms', 'prices', 'stopping application'];
  expect(checks.filter(({ name, status }) => status !== 'passed' && !mayBeUnchecked.includes(name))).toEqual([]);
  expect(checks.map(({ name }) => name)).toEqual(expect.arrayContaining(['upload', 'target: serverless', 'clean-up']));
  expect(code).toBe(0);
  expect(stderr).toMatch(/the selftest will make:.*cost about \$0\.\d\d/s);
  expect(JSON.parse(await readFile(join(stack.folder, 'report.json'), 'utf8')).checks).toHaveLength(checks.length);

  expect(await everything()).toEqual(before);
  expect(await realEvents()).toEqual([]);
  expect(await selftestEvents()).not.toEqual([]);
});

it('leaves nothing after Ctrl-C', async () => {
  const child = launch(['selftest', '--json'], { cwd: stack.folder, env: stack.env });
  const ended = Promise.all([text(child.stdout), once(child, 'close'), text(child.stderr)]);
  await until(async () => (await applications()).some(({ state }) => state === 'STARTED'));
  child.kill('SIGINT');

  const [stdout, [code]] = await ended;
  expect(JSON.parse(stdout).checks.slice(-5)).toMatchObject([
    { detail: 'Interrupted.' },
    {},
    {},
    {},
    { status: 'passed' },
  ]);
  expect(code).toBe(1);
  expect(await everything()).toEqual(before);
});
