import { Readable } from 'node:stream';
import type { Input } from '../wire/call.ts';
import { AwsError, Unsupported } from '../wire/errors.ts';
import type { Reply } from '../wire/reply.ts';
import type { Bucket, LazyBody, StoredObject } from './bucket.ts';

const CHUNK_BYTES = 64 * 1024;

export const preconditionFailed = () =>
  new AwsError('PreconditionFailed', 'At least one of the pre-conditions you specified did not hold', 412);

export function objectIn(bucket: Bucket, { Key, VersionId, IfMatch }: Input): StoredObject {
  const object = bucket.find(Key, VersionId);
  if (!object && VersionId) throw new AwsError('NoSuchVersion', 'The specified version does not exist.', 404);
  if (!object) throw new AwsError('NoSuchKey', 'The specified key does not exist.', 404);
  if (IfMatch !== undefined && IfMatch.replaceAll('"', '') !== object.etag) throw preconditionFailed();
  return object;
}

export function headersOf({ etag, versionId, kmsKey }: StoredObject): Record<string, string> {
  return {
    etag: `"${etag}"`,
    'x-amz-server-side-encryption': kmsKey ? 'aws:kms' : 'AES256',
    ...(kmsKey && { 'x-amz-server-side-encryption-aws-kms-key-id': kmsKey }),
    ...(versionId && { 'x-amz-version-id': versionId }),
  };
}

function spanOf(range: string, size: number): [start: number, end: number] {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(range) ?? [];
  if (!first && !last) throw new Unsupported(`the range ${range}`);
  const start = first ? Number(first) : Math.max(0, size - Number(last));
  if (start >= size) throw new AwsError('InvalidRange', 'The requested range is not satisfiable', 416);
  return [start, first && last ? Math.min(size, Number(last) + 1) : size];
}

function* chunksOf(body: LazyBody, start: number, end: number) {
  for (let at = start; at < end; at += CHUNK_BYTES) yield body.read(at, Math.min(end, at + CHUNK_BYTES));
}

export function readObject(bucket: Bucket, input: Input, withBody: boolean): Reply {
  if (input.IfNoneMatch) throw new Unsupported('IfNoneMatch on a read');
  const object = objectIn(bucket, input);
  const { size } = object.body;
  const [start, end] = input.Range ? spanOf(input.Range, size) : [0, size];
  const headers = headersOf(object);
  headers['content-length'] = String(end - start);
  headers['last-modified'] = new Date(object.modified).toUTCString();
  if (input.Range) headers['content-range'] = `bytes ${start}-${end - 1}/${size}`;
  for (const [name, value] of Object.entries(object.metadata)) headers[`x-amz-meta-${name}`] = value;
  const body = withBody ? Readable.from(chunksOf(object.body, start, end), { objectMode: false }) : '';
  return { status: input.Range ? 206 : 200, headers, body };
}
