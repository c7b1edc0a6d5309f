import {
  type _Object,
  CopyObjectCommand,
  GetObjectCommand,
  HeadObjectCommand,
  PutObjectCommand,
  paginateListObjectsV2,
  S3Client,
} from '@aws-sdk/client-s3';
import { type S3Location, s3Uri } from '../config/storage.ts';
import { ignoring } from '../errors.ts';
import type { CopyRequest, PutRequest, StoredObject } from '../runs/staging.ts';
import type { Connect } from './connect.ts';
import { explainingFaults } from './remote.ts';

const COPY_TIMEOUT = 50_000;

export class S3 {
  readonly #aws: Connect;

  constructor(aws: Connect) {
    this.#aws = aws;
  }

  async head(location: S3Location, versionId?: string): Promise<StoredObject | undefined> {
    const command = new HeadObjectCommand({ Bucket: location.bucket, Key: location.key, VersionId: versionId });
    const reply = await explainingFaults('s3:GetObject', s3Uri(location), this.#aws(S3Client).send(command)).catch(
      ignoring('NotFound', 'NoSuchKey', 'NoSuchVersion', 'NoSuchBucket'),
    );
    return reply && { etag: reply.ETag?.replaceAll('"', '') ?? '', size: reply.ContentLength ?? 0 };
  }

  async *list({ bucket, key }: S3Location): AsyncGenerator<_Object> {
    for await (const page of paginateListObjectsV2({ client: this.#aws(S3Client) }, { Bucket: bucket, Prefix: key })) {
      yield* page.Contents ?? [];
    }
  }

  async copy(request: CopyRequest): Promise<void> {
    const client = this.#aws(S3Client, { timeoutMilliseconds: COPY_TIMEOUT });
    await explainingFaults('s3:CopyObject', request.CopySource, client.send(new CopyObjectCommand(request)));
  }

  async put(request: PutRequest): Promise<void> {
    const call = this.#aws(S3Client).send(new PutObjectCommand(request));
    await explainingFaults('s3:PutObject', `${request.Bucket}/${request.Key}`, call);
  }

  async *read({ bucket, key }: S3Location): AsyncGenerator<Uint8Array> {
    const { Body } = await this.#aws(S3Client).send(new GetObjectCommand({ Bucket: bucket, Key: key }));
    if (Body && Symbol.asyncIterator in Body) yield* Body;
  }
}
