import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { CreateTableCommand, DynamoDBClient, QueryCommand, UpdateItemCommand } from '@aws-sdk/client-dynamodb';
import { CreateRepositoryCommand, PutImageCommand } from '@aws-sdk/client-ecr';
import { CreateApplicationCommand, EMRServerlessClient } from '@aws-sdk/client-emr-serverless';
import { PutEventsCommand } from '@aws-sdk/client-eventbridge';
import { CopyObjectCommand, GetObjectCommand, PutObjectCommand } from '@aws-sdk/client-s3';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { connectTo, type EmulatorClients } from '../../local/emulator/clients.ts';
import { resolveImage } from '../../local/emulator/images.ts';
import { installEmulator } from '../../local/tools/index.ts';
import { deploy, QUEUE, ROLE } from '../local/emulated-stack.ts';
import { type ProbedEmulator, startProbedEmulator } from '../local/probed-emulator.ts';

let local: ProbedEmulator;
let aws: EmulatorClients;

beforeAll(async () => {
  local = await startProbedEmulator();
  aws = connectTo(local.endpoint);
});
afterAll(() => local.stop());

describe('events', () => {
  it('name the version of an upload, which can then be copied though it is overwritten', async () => {
    const object = { Bucket: 'versioned', Key: 'a+b %41.jar' };
    const { VersionId, ETag = '' } = await aws.s3.send(new PutObjectCommand({ ...object, Body: 'first' }));
    await aws.s3.send(new PutObjectCommand({ ...object, Body: 'second' }));
    const sequencer = expect.stringMatching(/^[0-9A-F]{18}$/);
    const fields = { key: object.Key, size: 5, etag: JSON.parse(ETag), 'version-id': VersionId, sequencer };
    await local.expectMessage({ detail: { object: fields } });

    const copy = { Bucket: 'code', Key: 'copy' };
    const CopySource = `versioned/${encodeURIComponent(object.Key)}`;
    const byContent = aws.s3.send(new CopyObjectCommand({ ...copy, CopySource, CopySourceIfMatch: ETag }));
    await expect(byContent).rejects.toMatchObject({ name: 'PreconditionFailed' });
    await aws.s3.send(new CopyObjectCommand({ ...copy, CopySource: `${CopySource}?versionId=${VersionId}` }));
    expect(await (await aws.s3.send(new GetObjectCommand(copy))).Body?.transformToString()).toBe('first');
  });

  it("come from the stand-in, which answers on the emulator's endpoint too", async () => {
    const emr = new EMRServerlessClient({ endpoint: local.endpoint });
    const { applicationId } = await emr.send(
      new CreateApplicationCommand({ type: 'SPARK', releaseLabel: 'emr-7.13.0' }),
    );
    await local.expectMessage({ source: 'aws.emr-serverless', detail: { applicationId, state: 'CREATED' } });
  });

  it('are dead-lettered when their function fails', async () => {
    await aws.events.send(
      new PutEventsCommand({ Entries: [{ Source: 'test', DetailType: 'x', Detail: '{"failWith":"Broken"}' }] }),
    );
    await local.expectMessage({ requestPayload: { source: 'test' }, responsePayload: { errorType: 'Broken' } });
  });
});

describe('a schedule', () => {
  it('fires in its time zone, with the context attributes', async () => {
    const due = Date.now() + 2000;
    const inUtc = (time: number): string => new Date(time).toISOString().slice(0, 19);
    const Input = JSON.stringify({ arn: '<aws.scheduler.schedule-arn>', time: '<aws.scheduler.scheduled-time>' });
    const Properties = {
      Name: 'tokyo',
      ScheduleExpression: `at(${inUtc(due + 9 * 3_600_000)})`,
      ScheduleExpressionTimezone: 'Asia/Tokyo',
      FlexibleTimeWindow: { Mode: 'OFF' },
      Target: { Arn: QUEUE, RoleArn: ROLE, Input },
    };
    await deploy(local.endpoint, 'schedule', { Schedule: { Type: 'AWS::Scheduler::Schedule', Properties } });
    await local.expectMessage({ arn: expect.stringMatching(/schedule\/default\/tokyo$/), time: `${inUtc(due)}Z` });
  });

  it.each([
    ['follows winter time', 'cron(30 2 * * ? *)', '2027-01-10T12:00Z', '2027-01-11T01:30Z'],
    ['skips a time that does not exist', 'cron(30 2 * * ? *)', '2027-03-27T12:00Z', '2027-03-29T00:30Z'],
    ['fires once at a time that repeats', 'cron(30 2 * * ? *)', '2027-10-31T01:10Z', '2027-11-01T01:30Z'],
    ['keeps its rate', 'rate(2 hours)', '2027-03-28T00:00Z', '2027-03-28T02:00Z'],
  ])('in Berlin %s', async (_, expression, after, expected) => {
    const { bin } = await installEmulator(() => {});
    const code = `import schedules; print(schedules.next_firing('${expression}', 'Europe/Berlin', ${Date.parse(after) / 1000}))`;
    const cwd = join(import.meta.dirname, '../../local/emulator/launcher');
    const printed = execFileSync(join(bin, 'python'), ['-B', '-c', code], { cwd, encoding: 'utf8', stdio: 'pipe' });
    expect(new Date(Number(printed) * 1000)).toEqual(new Date(expected));
  });
});

it('resolves an image from ECR, and makes up a stable digest until it is pushed', async () => {
  const uri = '000000000000.dkr.ecr.us-east-1.amazonaws.com/team/kedro:v1';
  const madeUp = await resolveImage(aws.ecr, uri);
  expect(madeUp).toMatch(/^sha256:[0-9a-f]{64}$/);
  await aws.ecr.send(new CreateRepositoryCommand({ repositoryName: 'team/kedro' }));
  expect(await resolveImage(aws.ecr, uri)).toBe(madeUp);
  const { image } = await aws.ecr.send(
    new PutImageCommand({ repositoryName: 'team/kedro', imageTag: 'v1', imageManifest: '{}' }),
  );
  expect(await resolveImage(aws.ecr, uri)).toBe(image?.imageId?.imageDigest);
});

it('keeps a sparse, ordered index under conditional updates', async () => {
  const db = new DynamoDBClient({ endpoint: local.endpoint });
  const TableName = 'ledger';
  const KeySchema = [
    { AttributeName: 'live', KeyType: 'HASH' as const },
    { AttributeName: 'id', KeyType: 'RANGE' as const },
  ];
  await db.send(
    new CreateTableCommand({
      TableName,
      BillingMode: 'PAY_PER_REQUEST',
      AttributeDefinitions: KeySchema.map(({ AttributeName }) => ({ AttributeName, AttributeType: 'S' })),
      KeySchema: [{ AttributeName: 'id', KeyType: 'HASH' }],
      GlobalSecondaryIndexes: [{ IndexName: 'live', KeySchema, Projection: { ProjectionType: 'KEYS_ONLY' } }],
    }),
  );
  const table = { TableName, ExpressionAttributeValues: { ':yes': { S: 'yes' } } };
  const update = (id: string, UpdateExpression: string, ConditionExpression: string): Promise<unknown> =>
    db.send(new UpdateItemCommand({ ...table, Key: { id: { S: id } }, UpdateExpression, ConditionExpression }));

  for (const id of ['b', 'c', 'a']) await update(id, 'SET live = :yes', 'attribute_not_exists(id)');
  await update('b', 'REMOVE live', 'live = :yes');
  await expect(update('b', 'REMOVE live', 'live = :yes')).rejects.toMatchObject({
    name: 'ConditionalCheckFailedException',
  });
  const query = { ...table, IndexName: 'live', KeyConditionExpression: 'live = :yes', ScanIndexForward: false };
  expect((await db.send(new QueryCommand(query))).Items?.map((item) => item.id?.S)).toEqual(['c', 'a']);
});
