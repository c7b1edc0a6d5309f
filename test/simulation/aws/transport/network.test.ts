import { EMRClient, ListClustersCommand } from '@aws-sdk/client-emr';
import { CreateApplicationCommand, EMRServerlessClient } from '@aws-sdk/client-emr-serverless';
import { ListObjectsV2Command, S3Client } from '@aws-sdk/client-s3';
import { PublishCommand, SNSClient } from '@aws-sdk/client-sns';
import { AssumeRoleCommand, STSClient } from '@aws-sdk/client-sts';
import { expect, it } from 'vitest';
import type { CallFault } from '../hooks.ts';
import { World } from '../world.ts';
import { clientConfig, simulated } from './client-config.ts';

const TOPIC = 'arn:aws:sns:us-east-1:123456789012:news';
const sns = new SNSClient(simulated({ requestHandler: { requestTimeout: 5000, throwOnRequestTimeout: true } }));
const publish = (options?: { abortSignal: AbortSignal }) =>
  sns.send(new PublishCommand({ TopicArn: TOPIC, Message: 'hello' }), options);

function worldWith(faults: CallFault[], seed = 1): World {
  const world = new World({ seed });
  world.sns.topics.add(TOPIC);
  world.hooks.fault = () => faults.shift();
  return world;
}

it.each<[CallFault, number]>([
  ['throttle', 1],
  ['fail', 1],
  ['hang', 1],
  ['fail-after', 2],
  ['hang-after', 2],
  ['lose-reply', 2],
])('lets the SDK retry after %s, so that the service acts %i times', async (fault, times) => {
  const world = worldWith([fault]);
  expect((await world.loop.run(publish)).$metadata.attempts).toBe(2);
  expect(world.sns.published).toHaveLength(times);
});

it('denies a call once, naming its action and resource', async () => {
  const world = worldWith(['deny']);
  await expect(world.loop.run(publish)).rejects.toThrow(`sns:Publish on resource: ${TOPIC}`);
  expect(world.calls).toHaveLength(1);
});

it("throttles with each service's own error", async () => {
  const world = worldWith(['throttle', 'throttle']);
  const once = { ...clientConfig, maxAttempts: 1 };
  const listObjects = () => new S3Client(once).send(new ListObjectsV2Command({ Bucket: 'jars' }));
  await expect(world.loop.run(listObjects)).rejects.toMatchObject({ name: 'SlowDown' });
  const listClusters = () => new EMRClient(once).send(new ListClustersCommand());
  await expect(world.loop.run(listClusters)).rejects.toMatchObject({ name: 'ThrottlingException' });
});

it('honours an abort signal', async () => {
  const world = worldWith(['hang']);
  const impatient = () => publish({ abortSignal: AbortSignal.timeout(1000) });
  await expect(world.loop.run(impatient)).rejects.toMatchObject({ name: 'AbortError' });
});

it.each<[CallFault, number]>([
  ['crash', 0],
  ['crash-after', 1],
])('hears no more from a function after %s', async (fault, published) => {
  const world = worldWith([fault]);
  world.lambda.register({ name: 'talker', timeoutSeconds: 60, environment: {} }, async () => {
    setTimeout(publish, 1000);
    await publish().finally(publish);
  });
  expect(await world.loop.run(() => world.lambda.invoke('talker', '{}'))).toMatchObject({ error: 'Lambda.Unknown' });
  await world.loop.runUntilIdle();
  expect(world.calls).toMatchObject([{ caller: 'talker', invocation: 1, operation: 'Publish' }]);
  expect(world.sns.published).toHaveLength(published);
});

it('gives the same log for a seed, though the client is shared and its retry tokens were spent', async () => {
  async function logOf(seed: number) {
    const world = worldWith([], seed);
    world.hooks.fault = () => (Math.random() < 0.8 ? 'fail' : undefined);
    await world.loop.run(() => Promise.allSettled(Array.from({ length: 100 }, () => publish())));
    return world.calls;
  }
  const first = await logOf(7);
  expect(await logOf(8)).not.toEqual(first);
  expect(await logOf(7)).toEqual(first);
});

it("sends an assumed role's calls to that account's stand-in, in each world anew", async () => {
  const RoleArn = 'arn:aws:iam::999999999999:role/visitor';
  const credentials = async () => {
    const command = new AssumeRoleCommand({ RoleArn, RoleSessionName: 'visit', ExternalId: 'knock' });
    const { Credentials } = await new STSClient(clientConfig).send(command);
    return { accessKeyId: Credentials?.AccessKeyId ?? '', secretAccessKey: 'simulated' };
  };
  const client = new EMRServerlessClient(simulated({ credentials }));
  const create = () => client.send(new CreateApplicationCommand({ releaseLabel: 'emr-7.10.0', type: 'SPARK' }));

  const trusting = worldWith([]);
  trusting.sts.roles.set(RoleArn, { externalId: 'knock' });
  await trusting.loop.run(create);
  expect(trusting.emr.at({ account: '999999999999' }).applications()).toHaveLength(1);
  expect(trusting.emr.at().applications()).toEqual([]);

  const wary = worldWith([]);
  wary.sts.roles.set(RoleArn, { externalId: 'another' });
  await expect(wary.loop.run(create)).rejects.toMatchObject({ name: 'AccessDenied' });
});
