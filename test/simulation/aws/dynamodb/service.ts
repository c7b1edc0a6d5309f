import type { Hooks } from '../hooks.ts';
import { AwsError, invalid, refuseOtherFields } from '../wire/errors.ts';
import { serviceOf } from '../wire/reply.ts';
import { parseCondition } from './condition.ts';
import { Expressions, type Substitutions } from './expression.ts';
import { parseProjection, type QueryInput, query } from './query.ts';
import { Table, type TableSpec } from './table.ts';
import { applyUpdate, parseUpdate } from './update.ts';
import { type Item, pick, sizeOf } from './values.ts';

interface Write extends Substitutions {
  ConditionExpression?: string;
  ReturnValues?: string;
  ReturnValuesOnConditionCheckFailure?: string;
}

const READ = ['ConsistentRead', 'ProjectionExpression'];
const WRITE = [
  'ConditionExpression',
  'ExpressionAttributeValues',
  'ReturnValues',
  'ReturnValuesOnConditionCheckFailure',
];
const QUERY = ['IndexName', 'KeyConditionExpression', 'FilterExpression', 'ExpressionAttributeValues', 'Select'];
const PAGING = ['Limit', 'ExclusiveStartKey', 'ScanIndexForward'];

/** The item as it is now, if the write's condition holds for it. */
function guard(table: Table, key: Item, input: Write, source = new Expressions(input)): Item | undefined {
  const condition = source.parse(input.ConditionExpression, parseCondition);
  source.refuseUnused();
  const old = table.get(key);
  if (!condition || condition(old ?? {})) return old;
  table.countRefusedWrite(old);
  const fields = input.ReturnValuesOnConditionCheckFailure === 'ALL_OLD' ? { Item: old } : {};
  throw new AwsError('ConditionalCheckFailedException', 'The conditional request failed', 400, fields);
}

function returnsOld({ ReturnValues = 'NONE' }: Write): boolean {
  if (ReturnValues !== 'NONE' && ReturnValues !== 'ALL_OLD') throw invalid('ReturnValues can only be ALL_OLD or NONE');
  return ReturnValues === 'ALL_OLD';
}

function getItem(table: Table, input: QueryInput & { Key: Item }) {
  const source = new Expressions(input);
  const projection = source.parse(input.ProjectionExpression, parseProjection);
  source.refuseUnused();
  const consistent = input.ConsistentRead ?? false;
  const item = table.get(input.Key, consistent);
  table.countRead(item ? 1 : 0, sizeOf(item), consistent);
  return { Item: item && projection ? pick(item, projection) : item };
}

function putItem(table: Table, input: Write & { Item: Item }) {
  const wanted = returnsOld(input);
  const old = guard(table, table.keyOf(input.Item), input);
  table.put(input.Item);
  return { Attributes: wanted ? old : undefined };
}

function deleteItem(table: Table, input: Write & { Key: Item }) {
  const wanted = returnsOld(input);
  const old = guard(table, input.Key, input);
  table.delete(input.Key);
  return { Attributes: wanted ? old : undefined };
}

function updateItem(table: Table, input: Write & { Key: Item; UpdateExpression?: string }) {
  const source = new Expressions(input);
  const changes = source.parse(input.UpdateExpression, parseUpdate) ?? [];
  const names = changes.map(({ path }) => path[0]);
  const key = names.find((name) => Object.hasOwn(input.Key, name));
  if (key) throw invalid(`Cannot update attribute ${key}. This attribute is part of the key`);
  const old = guard(table, input.Key, input, source);
  const item = applyUpdate(old ?? input.Key, changes);
  table.put(item);
  const { ReturnValues = 'NONE' } = input;
  if (ReturnValues === 'NONE') return {};
  const version = ReturnValues.endsWith('_OLD') ? old : item;
  return { Attributes: version && ReturnValues.startsWith('UPDATED_') ? pick(version, names) : version };
}

export function createDynamoDb(now: () => number, hooks: Hooks) {
  const tables = new Map<string, Table>();

  function table(name: string): Table {
    const found = tables.get(name);
    if (!found) throw new AwsError('ResourceNotFoundException', `Requested resource not found: Table: ${name}`);
    return found;
  }

  function operation<T>(act: (table: Table, input: T) => object, fields: string[]) {
    const known = ['TableName', 'ExpressionAttributeNames', ...fields];
    return (input: T & { TableName: string }) => {
      refuseOtherFields(act.name, input, known);
      return act(table(input.TableName), input);
    };
  }

  return {
    table,
    /** Keeps a table that exists, as a redeploy does. */
    createTable(spec: TableSpec): Table {
      if (!tables.has(spec.name)) tables.set(spec.name, new Table(spec, now, hooks));
      return table(spec.name);
    },
    // Scan is left out on purpose: its cost grows with the table.
    service: serviceOf({
      GetItem: operation(getItem, ['Key', ...READ]),
      PutItem: operation(putItem, ['Item', ...WRITE]),
      DeleteItem: operation(deleteItem, ['Key', ...WRITE]),
      UpdateItem: operation(updateItem, ['Key', 'UpdateExpression', ...WRITE]),
      Query: operation(query, [...QUERY, ...READ, ...PAGING]),
    }),
  };
}
