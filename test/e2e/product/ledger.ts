import { DynamoDBClient, ListTablesCommand, ScanCommand } from '@aws-sdk/client-dynamodb';

/** The ledger's items whose key starts like this. */
export async function ledgerItems({ client }, prefix) {
  const dynamodb = client(DynamoDBClient);
  const { TableNames } = await dynamodb.send(new ListTablesCommand({}));
  const { Items } = await dynamodb.send(new ScanCommand({ TableName: TableNames[0] }));
  return Items.filter(({ pk }) => pk.S.startsWith(prefix));
}
