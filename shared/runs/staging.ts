import type { Definition } from '../config/schema/definition.ts';
import { folderAt, parseS3Uri, type S3Location, s3Uri } from '../config/storage.ts';
import { isNamed, RunFailure } from '../errors.ts';
import type { Stager } from '../jobs/kind.ts';
import { artifactFileName, digest, safeFileName } from '../names.ts';
import type { Run, Upload } from './run.ts';

interface Destination {
  Bucket: string;
  Key: string;
  ServerSideEncryption: 'AES256' | 'aws:kms';
  SSEKMSKeyId?: string;
}

export type CopyRequest = Destination & { CopySource: string; CopySourceIfMatch?: string; TaggingDirective: 'REPLACE' };
export type PutRequest = Destination & { Body: string };

export interface StoredObject {
  etag: string;
  size: number;
}

/** S3, or for `dropjar plan` something that only takes notes. */
export interface ObjectStore {
  head(location: S3Location, versionId?: string): Promise<StoredObject | undefined>;
  copy(request: CopyRequest): Promise<void>;
  put(request: PutRequest): Promise<void>;
}

/** The upload was overwritten before it could be copied, in a bucket that keeps no versions. */
export class Overwritten extends Error {
  override name = 'Overwritten';
}

const LARGEST_COPY = 5 * 1024 ** 3;

interface Options {
  store: ObjectStore;
  storage: Definition['storage'];
  bucket: string;
  run: Run;
  /** Undefined for a pipeline that takes no uploads. */
  upload: (() => Promise<Upload>) | undefined;
}

/** Copies files of the stack's bucket to where no later upload can change them. Other files are used where they are. */
export class Staging implements Stager {
  readonly hasUpload: boolean;
  readonly #options: Options;
  #artifacts = 0;

  constructor(options: Options) {
    this.hasUpload = options.upload !== undefined;
    this.#options = options;
  }

  async originalName(entryPoint: string | undefined): Promise<string> {
    return entryPoint ?? (await this.#upload()).key;
  }

  async artifact(entryPoint: string | undefined, fileName?: string): Promise<string> {
    const { bucket, run } = this.#options;
    const source = entryPoint === undefined ? { bucket, key: (await this.#upload()).key } : this.#locate(entryPoint);
    if (source?.bucket !== bucket) {
      if (source) await this.#checkElsewhere(source);
      return this.originalName(entryPoint);
    }

    const upload =
      run.trigger.kind === 'upload' && run.trigger.upload.key === source.key ? run.trigger.upload : undefined;
    const found = await this.#existing(source, upload?.versionId);
    const step = this.#artifacts++ === 0 ? '' : `${this.#artifacts}/`;
    const path = `runs/${run.pipeline}/${run.runId}/${step}${fileName ?? artifactFileName(source.key)}`;
    if (upload?.etag && !upload.versionId && upload.etag !== found.etag) throw overwritten(source);
    return this.#copy(source, found, this.#staged(path), upload?.versionId).catch((error: unknown) => {
      throw upload?.etag && isNamed(error, 'PreconditionFailed') ? overwritten(source) : error;
    });
  }

  library(path: string): Promise<string> {
    return this.#shared(path, safeFileName);
  }

  namedFile(path: string): Promise<string> {
    return this.#shared(path, ownFileName);
  }

  /** Staged under its ETag, so every pipeline and stack that uses this content shares one copy. */
  async #shared(path: string, nameOf: (key: string) => string): Promise<string> {
    // Spark unpacks `archive#name` under that name.
    const [, file = path, alias = ''] = /^(.*)(#[\w.-]+)$/.exec(path) ?? [];
    const source = this.#locate(file);
    if (source?.bucket !== this.#options.bucket) return path;
    if (source.key.endsWith('/')) return s3Uri(source);

    const name = alias ? safeFileName(source.key) : nameOf(source.key);
    const found = await this.#options.store.head(source);
    if (!found) throw missing(source);
    const staged = this.#staged(`libraries/${digest(found.etag, found.size)}/${name}`);
    if (!(await this.#options.store.head(staged))) await this.#copy(source, found, staged);
    return s3Uri(staged) + alias;
  }

  async script(name: string, text: string): Promise<string> {
    const staged = this.#staged(`libraries/${digest(text)}/${safeFileName(name)}`);
    const { store } = this.#options;
    if (!(await store.head(staged))) await store.put({ ...this.#destination(staged), Body: text });
    return s3Uri(staged);
  }

  /** Undefined for a file on the node. */
  #locate(path: string): S3Location | undefined {
    return (
      parseS3Uri(path) ?? (/^(\/|[a-z0-9]+:\/)/.test(path) ? undefined : { bucket: this.#options.bucket, key: path })
    );
  }

  #upload(): Promise<Upload> {
    if (this.#options.upload) return this.#options.upload();
    throw new RunFailure('configuration', 'The job has no entryPoint, and the pipeline takes no uploads.');
  }

  async #existing(source: S3Location, versionId?: string): Promise<StoredObject> {
    const found = await this.#options.store.head(source, versionId);
    if (!found) throw missing(source);
    if (found.size > 0) return found;
    throw new RunFailure('configuration', `${s3Uri(source)} is empty.`, { advice: 'Build it again, and upload it.' });
  }

  /** Only the job's role has to be able to read another bucket, so a denial here proves nothing. */
  async #checkElsewhere(source: S3Location): Promise<void> {
    await this.#existing(source).catch((error: unknown) => {
      if (error instanceof RunFailure) throw error;
    });
  }

  async #copy(source: S3Location, found: StoredObject, staged: S3Location, versionId?: string): Promise<string> {
    if (found.size > LARGEST_COPY) throw new RunFailure('configuration', `${s3Uri(source)} is over the 5 GB limit.`);
    const path = `${source.bucket}/${source.key.split('/').map(encodeURIComponent).join('/')}`;
    await this.#options.store.copy({
      ...this.#destination(staged),
      TaggingDirective: 'REPLACE',
      ...(versionId
        ? { CopySource: `${path}?versionId=${encodeURIComponent(versionId)}` }
        : { CopySource: path, CopySourceIfMatch: `"${found.etag}"` }),
    });
    return s3Uri(staged);
  }

  #staged(path: string): S3Location {
    const { bucket, key } = folderAt(this.#options.storage.staging, this.#options.bucket);
    return { bucket, key: key + path };
  }

  #destination({ bucket, key }: S3Location): Destination {
    const { kmsKey } = this.#options.storage;
    return { Bucket: bucket, Key: key, ServerSideEncryption: kmsKey ? 'aws:kms' : 'AES256', SSEKMSKeyId: kmsKey };
  }
}

/** Spark reads a file's location as a URI and as a glob, and YARN puts its name in a shell script. */
function ownFileName(key: string): string {
  const name = key.slice(key.lastIndexOf('/') + 1);
  if (/^[\p{L}\p{M}\p{N}_.+=@~-]{1,200}$/u.test(name)) return name;
  throw new RunFailure('configuration', `Spark cannot give the job a file named ${JSON.stringify(name)}.`, {
    advice: 'Use up to 200 letters, digits and _ . + = @ ~ -, or give it another name for the job, as in KEY#name.',
  });
}

function missing(source: S3Location): RunFailure {
  return new RunFailure('missing-input', `${s3Uri(source)} does not exist.`, {
    advice: 'Upload it, or correct its name in the definition or the input.',
  });
}

function overwritten(source: S3Location): Overwritten {
  return new Overwritten(
    `${s3Uri(source)} was overwritten before it could be staged. The newer upload has its own run; turn on bucket versioning to run both.`,
  );
}
