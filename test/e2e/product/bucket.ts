import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import {
  GetObjectCommand,
  HeadObjectCommand,
  ListObjectsV2Command,
  PutObjectCommand,
  S3Client,
} from '@aws-sdk/client-s3';

export function bucketOf(stack, Bucket) {
  const s3 = stack.client(S3Client);

  async function keys(prefixOrUri) {
    const Prefix = prefixOrUri.replace(`s3://${Bucket}/`, '');
    const { Contents = [] } = await s3.send(new ListObjectsV2Command({ Bucket, Prefix }));
    return Contents.map(({ Key }) => Key);
  }

  async function text(Key) {
    const bytes = await buffer((await s3.send(new GetObjectCommand({ Bucket, Key }))).Body);
    return (Key.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString();
  }

  return {
    name: Bucket,
    keys,
    put: (Key, Body) => s3.send(new PutObjectCommand({ Bucket, Key, Body })),
    head: (Key) => s3.send(new HeadObjectCommand({ Bucket, Key })),
    /** The sorted lines of every object under a prefix or URI, with logs unzipped. */
    async lines(prefixOrUri) {
      const texts = await Promise.all((await keys(prefixOrUri)).map(text));
      return texts.join('\n').split('\n').filter(Boolean).sort();
    },
  };
}
