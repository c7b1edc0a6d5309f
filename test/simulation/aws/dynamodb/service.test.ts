import { DynamoDB, type QueryCommandInput, type UpdateItemCommandInput } from '@aws-sdk/client-dynamodb';
import { beforeEach, expect, it } from 'vitest';
import { clientConfig } from '../transport/client-config.ts';
import { World } from '../world.ts';

const client = new DynamoDB(clientConfig);
const TableName = 'ledger';
const Key = { pk: { S: 'run' }, sk: { S: 'a' } };
const one = { ':one': { N: '1' } };
let world: World;

beforeEach(() => {
  world = new World({ seed: 1 });
  world.dynamodb.createTable({
    name: TableName,
    hash: 'pk',
    range: 'sk',
    types: { pk: 'S', sk: 'S', live: 'S' },
    indexes: [{ name: 'live', hash: 'live', range: 'sk', projected: [] }],
  });
});

const update = (UpdateExpression: string, rest: Partial<UpdateItemCommandInput> = {}) =>
  world.loop.run(() => client.updateItem({ TableName, Key, UpdateExpression, ReturnValues: 'ALL_NEW', ...rest }));
const query = (input: Omit<QueryCommandInput, 'TableName'>) =>
  world.loop.run(() => client.query({ TableName, ...input }));

it('updates from the item as it was', async () => {
  await update('SET a = if_not_exists(a, :one) + :one, gone = :one', { ExpressionAttributeValues: one });
  const { Attributes } = await update('SET b = a ADD a :one REMOVE gone', { ExpressionAttributeValues: one });
  expect(Attributes).toEqual({ ...Key, a: { N: '3' }, b: { N: '2' } });
});

it.each([
  ['a = :one AND attribute_not_exists(b)', true],
  ['b <> :one', true],
  ['a = :one OR a > :one AND attribute_exists(b)', true],
  ['(a = :one OR a > :one) AND attribute_exists(b)', false],
  ['NOT a <= :one', false],
  ['b < :one', false],
])('finds that %s is %s', async (ConditionExpression, holds) => {
  world.dynamodb.table(TableName).put({ ...Key, a: { N: '1' } });
  const outcome = await update('SET c = :one', { ConditionExpression, ExpressionAttributeValues: one }).then(
    () => 'written',
    (error) => error.name,
  );
  expect(outcome).toBe(holds ? 'written' : 'ConditionalCheckFailedException');
});

it.each([
  ['SET status = :one', one, 'reserved keyword'],
  ['REMOVE a', one, 'unused'],
  ['REMOVE a', {}, 'must not be empty'],
  ['SET a = :one REMOVE a', one, 'overlap'],
  ['SET sk = :one', one, 'part of the key'],
  ['SET live = :one', one, 'of type S'],
  ['SET a.b = :one', one, 'invalid for update'],
  ['SET a = :big', { ':big': { S: 'x'.repeat(410_000) } }, 'Item size'],
])('refuses %s', async (expression, ExpressionAttributeValues, reason) => {
  await expect(update(expression, { ExpressionAttributeValues })).rejects.toThrow(reason);
});

it('reads only the page it returns, from 100,000 items', async () => {
  const table = world.dynamodb.table(TableName);
  for (let n = 0; n < 100_000; n++) table.put({ ...Key, sk: { S: String(n).padStart(5, '0') } });
  const input = {
    KeyConditionExpression: 'pk = :pk AND begins_with(sk, :start)',
    ExpressionAttributeValues: { ':pk': Key.pk, ':start': { S: '5000' } },
    ScanIndexForward: false,
    Limit: 6,
  };
  const first = await query(input);
  const second = await query({ ...input, ExclusiveStartKey: first.LastEvaluatedKey });
  const digits = [first, second].map(({ Items = [] }) => Items.map((item) => item.sk?.S?.at(-1)).join(''));
  expect([digits, second.LastEvaluatedKey, table.usage.itemsRead]).toEqual([['987654', '3210'], undefined, 10]);
});

it('keeps a sparse index and inconsistent reads behind by the lag', async () => {
  world.hooks.tableLag = () => 1000;
  const ExpressionAttributeValues = { ':yes': { S: 'yes' } };
  const live = async () =>
    (await query({ IndexName: 'live', KeyConditionExpression: 'live = :yes', ExpressionAttributeValues })).Items;
  const read = (ConsistentRead: boolean) => world.loop.run(() => client.getItem({ TableName, Key, ConsistentRead }));
  await update('SET live = :yes, extra = :yes', { ExpressionAttributeValues });
  expect([await live(), (await read(false)).Item]).toEqual([[], undefined]);
  expect((await read(true)).Item).toMatchObject(Key);
  await world.loop.runFor(1000);
  expect(await live()).toEqual([{ ...Key, live: { S: 'yes' } }]);
  await update('REMOVE live');
  await world.loop.runFor(1000);
  expect(await live()).toEqual([]);
});

it('ends the run on a Scan, even if the caller would catch the error', async () => {
  await expect(world.loop.run(() => client.scan({ TableName }).catch(() => {}))).rejects.toThrow('does not model Scan');
});
