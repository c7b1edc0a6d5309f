import type { Input } from '../wire/call.ts';
import { AwsError } from '../wire/errors.ts';
import { serviceOf } from '../wire/reply.ts';

interface Notification {
  topic: string;
  subject: string | undefined;
  message: string;
  attributes: Record<string, string>;
}

const refused = (parameter: string) => new AwsError('InvalidParameter', `Invalid parameter: ${parameter}`);

function attributesOf(input: Input): Record<string, string> {
  const attributes: Record<string, string> = {};
  for (let entry = 1; input[`MessageAttributes.entry.${entry}.Name`]; entry++) {
    const value = input[`MessageAttributes.entry.${entry}.Value.StringValue`];
    if (!value) throw refused('a message attribute must have a value');
    attributes[input[`MessageAttributes.entry.${entry}.Name`]] = value;
  }
  return attributes;
}

export function createSns() {
  /** The ARNs of the topics that exist. */
  const topics = new Set<string>();
  const published: Notification[] = [];

  function publish(input: Input) {
    const { TopicArn, Subject, Message } = input;
    if (!topics.has(TopicArn)) throw new AwsError('NotFound', 'Topic does not exist', 404);
    if (!Message || Buffer.byteLength(Message) > 256 * 1024) throw refused('Message');
    if (Subject !== undefined && !/^\P{Cc}{1,99}$/u.test(Subject)) throw refused('Subject');
    published.push({ topic: TopicArn, subject: Subject, message: Message, attributes: attributesOf(input) });
    return { MessageId: `notification-${published.length}` };
  }

  return { service: serviceOf({ Publish: publish }), topics, published, publish };
}
