import { fill } from '../placeholders.ts';
import { asFolder, parseS3Uri } from '../storage.ts';
import type { Spelling } from './spelling.ts';

const SCHEME = /^[a-z][a-z\d+.-]*:\/\//i;
const ON_THIS_MACHINE = /^(\.\.?[/\\]|~\/|[a-z]:\\)/i;
const OWN_BUCKET = 's3://${bucket}';

export function isBucketName(name: string): boolean {
  return /^[a-z\d][a-z\d.-]{1,61}[a-z\d]$/.test(name) && !/\.\.|^[\d.]+$/.test(name);
}

function hasBucket(uri: string): boolean {
  const bucket = parseS3Uri(uri)?.bucket ?? '';
  // Other people's buckets can be older than today's naming rules.
  return /^[a-z\d][\w.-]*$/i.test(fill(bucket, () => 'name'));
}

export function spellFile(written: string): Spelling {
  if (written.startsWith('s3://')) {
    return hasBucket(written) && parseS3Uri(written)?.key ? written : { refused: 'Write s3://BUCKET/KEY.' };
  }
  if (written.startsWith('local:///') || !(SCHEME.test(written) || ON_THIS_MACHINE.test(written))) return written;
  return {
    refused: "Give a key in the stack's bucket, an s3:// URI, or an absolute path or local:/// URI on the node.",
  };
}

/** spark-submit also fetches from these, so they are passed on as they are. */
export function spellSparkFile(written: string): Spelling {
  return /^((hdfs|https?|ftp|s3a|s3n):\/\/|file:\/\/\/)./.test(written) ? written : spellFile(written);
}

export function spellListedFile(written: string): Spelling {
  if (!written.includes(',')) return spellSparkFile(written);
  return { refused: 'Spark would split this name at the comma. Write several files as a list.' };
}

function plainPrefix(written: string): Spelling {
  // A prefix goes into IAM policies, where these characters are wildcards and variables.
  if (!/[*?]|\$\{/.test(written.replace(OWN_BUCKET, ''))) return written;
  return {
    refused: 'A prefix covers everything under it, and takes no wildcard and no placeholder but s3://${bucket}.',
  };
}

export function spellS3Folder(written: string): Spelling {
  return hasBucket(written) ? plainPrefix(written) : { refused: 'Give an s3:// URI, such as s3://my-bucket/logs/.' };
}

export function spellStoragePrefix(written: string): Spelling {
  const prefix = asFolder(written).replace(/^s3:\/\/\$\{bucket\}\/(?=.)/, '');
  if (SCHEME.test(prefix)) return spellS3Folder(prefix);
  if (!prefix.startsWith('/') && !ON_THIS_MACHINE.test(prefix)) return plainPrefix(prefix);
  return { refused: 'Give a prefix with no leading / or ./, such as staging/, or an s3:// URI.' };
}

export function spellUploadPattern(written: string): Spelling {
  if (SCHEME.test(written)) {
    return { refused: "A pattern matches keys in the stack's bucket. Leave out s3://BUCKET/, and set storage.bucket." };
  }
  if (/^\.?\//.test(written)) return { refused: 'An S3 key has no leading / or ./, so this would never match.' };
  if (written.endsWith('/')) return { refused: 'A pattern matches files, not folders. End it in *.jar, say.' };
  if (written.includes('${')) return { refused: 'Placeholders are not filled in a pattern. Use * for what varies.' };
  return Buffer.byteLength(written) <= 1_024 ? written : { refused: 'An S3 key is at most 1,024 bytes long.' };
}
