import { createReadStream, createWriteStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { GetObjectCommand, PutObjectCommand, type S3Client } from '@aws-sdk/client-s3';

const S3_URI = /^s3[an]?:\/\/([^/]+)\/?(.*)$/s;

export function isS3Uri(uri: string): boolean {
  return S3_URI.test(uri);
}

export async function download(s3: S3Client, uri: string, file: string): Promise<void> {
  const { Body } = await s3.send(new GetObjectCommand(locate(uri))).catch((cause: unknown) => {
    throw new Error(`Could not download ${uri}: ${cause}`, { cause });
  });
  if (!(Body instanceof Readable)) throw new Error(`Could not download ${uri}: the reply has no body`);
  await pipeline(Body, createWriteStream(file, { mode: 0o755 }));
}

export async function upload(s3: S3Client, file: string, uri: string): Promise<void> {
  const { size } = await stat(file);
  await s3.send(new PutObjectCommand({ ...locate(uri), Body: createReadStream(file), ContentLength: size }));
}

function locate(uri: string): { Bucket: string | undefined; Key: string | undefined } {
  const [, Bucket, Key] = S3_URI.exec(uri) ?? [];
  return { Bucket, Key };
}
