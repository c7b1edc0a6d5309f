import { ECR } from '@aws-sdk/client-ecr';
import { EventBridge } from '@aws-sdk/client-eventbridge';
import { SecretsManager } from '@aws-sdk/client-secrets-manager';
import { SQS } from '@aws-sdk/client-sqs';
import { expect, it } from 'vitest';
import { clientConfig } from '../transport/client-config.ts';
import { World } from '../world.ts';
import { queueUrl } from './sqs.ts';

it('hides a received message until its visibility ends, and for good once deleted', async () => {
  const world = new World({ seed: 1 });
  const sqs = new SQS(clientConfig);
  const QueueUrl = queueUrl('letters');
  const receive = async () => (await world.loop.run(() => sqs.receiveMessage({ QueueUrl }))).Messages?.[0];
  world.sqs.createQueue('letters');
  await world.loop.run(() => sqs.sendMessage({ QueueUrl, MessageBody: 'hello' }));
  expect([(await receive())?.Body, await receive()]).toEqual(['hello', undefined]);
  await world.loop.runFor(30_000);
  const ReceiptHandle = (await receive())?.ReceiptHandle;
  await world.loop.run(() => sqs.deleteMessage({ QueueUrl, ReceiptHandle }));
  expect(world.sqs.messages('letters')).toEqual([]);
});

it("puts events, but not in AWS's name", async () => {
  const world = new World({ seed: 1 });
  const Entries = ['mine', 'aws.emr'].map((Source) => ({ Source, DetailType: 'News', Detail: '{"a":1}' }));
  const reply = await world.loop.run(() => new EventBridge(clientConfig).putEvents({ Entries }));
  expect(reply.FailedEntryCount).toBe(1);
  expect(world.bus.events).toMatchObject([{ source: 'mine', detail: { a: 1 } }]);
});

it('gives a secret, and the digest that a tag was last moved to', async () => {
  const world = new World({ seed: 1 });
  const uri = '123456789012.dkr.ecr.us-east-1.amazonaws.com/team/spark:v1';
  world.secrets.values.set('kdc', 'swordfish');
  for (const digest of ['sha256:old', 'sha256:new']) world.ecr.push(uri, digest);
  const [secret, images] = await world.loop.run(() =>
    Promise.all([
      new SecretsManager(clientConfig).getSecretValue({ SecretId: 'kdc' }),
      new ECR(clientConfig).describeImages({ repositoryName: 'team/spark', imageIds: [{ imageTag: 'v1' }] }),
    ]),
  );
  expect(secret.SecretString).toBe('swordfish');
  expect([images.imageDetails?.[0]?.imageDigest, await world.ecr.resolveImage(uri)]).toEqual([
    'sha256:new',
    'sha256:new',
  ]);
});
