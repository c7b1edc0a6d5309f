import { PublishCommand, SNSClient } from '@aws-sdk/client-sns';
import type { Connect } from './connect.ts';

/** Subscribers can filter on the attributes. */
export async function publish(
  aws: Connect,
  topicArn: string,
  subject: string,
  message: object,
  attributes: Record<string, string | string[]>,
): Promise<void> {
  const typed = Object.entries(attributes).map(([name, value]) => [
    name,
    Array.isArray(value)
      ? { DataType: 'String.Array', StringValue: JSON.stringify(value) }
      : { DataType: 'String', StringValue: value },
  ]);
  await aws(SNSClient, { region: topicArn.split(':')[3] }).send(
    new PublishCommand({
      TopicArn: topicArn,
      Subject: subject,
      Message: JSON.stringify(message, null, 2),
      MessageAttributes: Object.fromEntries(typed),
    }),
  );
}
