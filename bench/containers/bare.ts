import { DynamoDBClient, GetItemCommand } from '@aws-sdk/client-dynamodb';

// The baseline for load time: one SDK client and nothing else. DynamoDB's, since every handler needs that one.
const client = new DynamoDBClient({});

export async function handler({ table }: { table: string }): Promise<void> {
  await client.send(new GetItemCommand({ TableName: table, Key: { pk: { S: 'bare' }, sk: { S: 'bare' } } }));
}
