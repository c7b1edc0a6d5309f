import { createHash } from 'node:crypto';
import type { Clock } from '../../../../local/emr/ports.ts';
import { HOME } from '../place.ts';
import type { Input } from '../wire/call.ts';
import { AwsError } from '../wire/errors.ts';
import { serviceOf } from '../wire/reply.ts';

export interface Message {
  id: string;
  body: string;
  visibleAt: number;
  receipt?: string;
}

export const queueUrl = (name: string, { region, account } = HOME) =>
  `https://sqs.${region}.amazonaws.com/${account}/${name}`;

const md5 = (text: string) => createHash('md5').update(text).digest('hex');

export function createSqs(clock: Clock) {
  const queues = new Map<string, { visibilitySeconds: number; messages: Message[] }>();
  let serial = 0;

  function queue(nameOrUrl: string) {
    const found = queues.get(nameOrUrl.slice(nameOrUrl.lastIndexOf('/') + 1));
    if (!found) throw new AwsError('QueueDoesNotExist', `The specified queue does not exist: ${nameOrUrl}`);
    return found;
  }

  function send(nameOrUrl: string, body: string, delaySeconds = 0): Message {
    const message = { id: `message-${++serial}`, body, visibleAt: clock.now() + delaySeconds * 1000 };
    queue(nameOrUrl).messages.push(message);
    return message;
  }

  const service = serviceOf({
    SendMessage({ QueueUrl, MessageBody, DelaySeconds }: Input) {
      if (!MessageBody) throw new AwsError('MissingParameter', 'The request must contain the parameter MessageBody.');
      return { MessageId: send(QueueUrl, MessageBody, DelaySeconds).id, MD5OfMessageBody: md5(MessageBody) };
    },
    ReceiveMessage({ QueueUrl, MaxNumberOfMessages: limit = 1, VisibilityTimeout }: Input) {
      if (limit < 1 || limit > 10) throw new AwsError('InvalidParameterValue', 'MaxNumberOfMessages must be 1 to 10.');
      const { messages, visibilitySeconds } = queue(QueueUrl);
      const received = messages.filter(({ visibleAt }) => visibleAt <= clock.now()).slice(0, limit);
      for (const message of received) {
        message.visibleAt = clock.now() + (VisibilityTimeout ?? visibilitySeconds) * 1000;
        message.receipt = `receipt-${++serial}`;
      }
      const Messages = received.map(({ id, body, receipt }) => ({
        MessageId: id,
        ReceiptHandle: receipt,
        Body: body,
        MD5OfBody: md5(body),
      }));
      return Messages.length > 0 ? { Messages } : {};
    },
    // An outdated receipt is accepted, and deletes nothing.
    ChangeMessageVisibility({ QueueUrl, ReceiptHandle, VisibilityTimeout }: Input) {
      const message = queue(QueueUrl).messages.find(({ receipt }) => receipt === ReceiptHandle);
      if (!message) throw new AwsError('ReceiptHandleIsInvalid', 'The receipt handle is not valid.');
      message.visibleAt = clock.now() + VisibilityTimeout * 1000;
      return {};
    },
    DeleteMessage({ QueueUrl, ReceiptHandle }: Input) {
      if (!ReceiptHandle?.startsWith('receipt-')) throw new AwsError('ReceiptHandleIsInvalid', 'Invalid receipt', 404);
      const found = queue(QueueUrl);
      found.messages = found.messages.filter(({ receipt }) => receipt !== ReceiptHandle);
      return {};
    },
  });

  function createQueue(name: string, visibilitySeconds = 30): void {
    queues.set(name, { visibilitySeconds, messages: queues.get(name)?.messages ?? [] });
  }

  return { service, createQueue, send, messages: (nameOrUrl: string) => queue(nameOrUrl).messages };
}
