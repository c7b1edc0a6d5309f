import { gunzipSync } from 'node:zlib';
import { CreateBucketCommand, GetObjectCommand, ListObjectsV2Command, PutObjectCommand } from '@aws-sdk/client-s3';
import { connectTo } from '../../local/emulator/clients.ts';

export interface Bucket {
  /** Gives the object's URI. */
  put(key: string, body: string | Uint8Array): Promise<string>;
  /** The text of every object under the prefix, with logs unzipped. */
  read(prefix: string): Promise<string>;
}

export async function createBucket(endpoint: string, Bucket: string): Promise<Bucket> {
  const { s3 } = connectTo(endpoint);
  await s3.send(new CreateBucketCommand({ Bucket }));

  async function text(Key = ''): Promise<string> {
    const bytes = (await (await s3.send(new GetObjectCommand({ Bucket, Key }))).Body?.transformToByteArray()) ?? [];
    return (Key.endsWith('.gz') ? gunzipSync(Buffer.from(bytes)) : Buffer.from(bytes)).toString();
  }

  return {
    async put(Key, Body) {
      await s3.send(new PutObjectCommand({ Bucket, Key, Body }));
      return `s3://${Bucket}/${Key}`;
    },
    async read(Prefix) {
      const { Contents = [] } = await s3.send(new ListObjectsV2Command({ Bucket, Prefix }));
      return (await Promise.all(Contents.map(({ Key }) => text(Key)))).join('');
    },
  };
}
