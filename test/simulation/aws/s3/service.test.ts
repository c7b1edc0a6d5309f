import { S3 } from '@aws-sdk/client-s3';
import { expect, it } from 'vitest';
import { clientConfig } from '../transport/client-config.ts';
import { World } from '../world.ts';

const s3 = new S3(clientConfig);
const Bucket = 'jars';

function setUp() {
  const world = new World({ seed: 1 });
  return { world, bucket: world.s3.createBucket({ name: Bucket, versioned: true, events: true }) };
}

it('copies the version that was asked for, and announces each write with its raw key', async () => {
  const { world } = setUp();
  const Key = 'my app+1=<x>.jar';
  const text = await world.loop.run(async () => {
    const { VersionId, ETag } = await s3.putObject({ Bucket, Key, Body: 'old' });
    await s3.putObject({ Bucket, Key, Body: 'new' });
    const CopySource = `${Bucket}/${encodeURIComponent(Key)}`;
    const overwritten = s3.copyObject({ Bucket, Key: 'copy', CopySource, CopySourceIfMatch: ETag });
    await expect(overwritten).rejects.toMatchObject({ name: 'PreconditionFailed' });
    await s3.copyObject({ Bucket, Key: 'copy', CopySource: `${CopySource}?versionId=${VersionId}` });
    return (await s3.getObject({ Bucket, Key: 'copy' })).Body?.transformToString();
  });
  expect(text).toBe('old');
  const events = world.bus.events.map(({ detail }) => [
    detail.reason,
    detail.object.key,
    Number(detail.object.sequencer),
  ]);
  expect(events).toEqual([
    ['PutObject', Key, 1],
    ['PutObject', Key, 2],
    ['CopyObject', 'copy', 3],
  ]);
});

it('serves the end of a gigabyte without making the rest', async () => {
  const { world, bucket } = setUp();
  bucket.put('log', { size: 2 ** 30, read: (start, end) => Buffer.from(String(start).padEnd(end - start, '.')) });
  const tail = await world.loop.run(async () =>
    (await s3.getObject({ Bucket, Key: 'log', Range: 'bytes=-12' })).Body?.transformToString(),
  );
  expect(tail).toBe('1073741812..');
});

it('lists in pages, and forgets what was deleted', async () => {
  const { world, bucket } = setUp();
  for (const key of ['a/3', 'a/1&', 'b/1', 'a/2', 'a/4']) bucket.put(key, 'x');
  const pages = await world.loop.run(async () => {
    await s3.deleteObject({ Bucket, Key: 'a/2' });
    await expect(s3.headObject({ Bucket, Key: 'a/2' })).rejects.toMatchObject({ name: 'NotFound' });
    const first = await s3.listObjectsV2({ Bucket, Prefix: 'a/', MaxKeys: 2 });
    return [first, await s3.listObjectsV2({ Bucket, Prefix: 'a/', ContinuationToken: first.NextContinuationToken })];
  });
  expect(pages.map(({ Contents }) => Contents?.map(({ Key }) => Key))).toEqual([['a/1&', 'a/3'], ['a/4']]);
});
