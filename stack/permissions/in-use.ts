import { type TargetInUse, targetsOf } from '../../shared/config/footprint.ts';
import { leavesOf } from '../../shared/config/rules/draft.ts';
import { folderAt, s3Uri } from '../../shared/config/storage.ts';
import { type Blueprint, OWN_BUCKET } from '../blueprint.ts';

type Folder = ReturnType<Blueprint['folder']>;

/** The definition's targets, and the earlier ones that runs may still use. */
export function targetsInUse({ definition, targets }: Blueprint): TargetInUse[] {
  const own = targetsOf(definition, OWN_BUCKET);
  return [...own, ...targets.slice(own.length)];
}

/** Every value of a field, wherever it stands in a request's overrides. */
export function overridden(fields: object | undefined, field: RegExp): string[] {
  return [...leavesOf(fields)].flatMap(([path, value]) =>
    typeof value === 'string' && field.test(String(path.findLast((key) => typeof key === 'string'))) ? value : [],
  );
}

/** The keys that overrides name for logs and disks. A policy cannot name one by its id or alias. */
export function overriddenKeys(fields: object | undefined): string[] {
  return overridden(fields, /^(encryptionKeyArn|LogEncryptionKmsKeyId)$/i).filter((key) => /^arn:.*:key\//.test(key));
}

interface Storage {
  code: Folder[];
  logs: Folder[];
  output: Folder[];
  keys: string[];
}

/** The storage that jobs on these targets use: the definition's, and whatever it was when they started. */
export function storageOf(blueprint: Blueprint, targets: TargetInUse[]): Storage {
  const { storage } = blueprint.definition;
  const all = [{ ...storage, bucket: OWN_BUCKET }, ...targets.flatMap(({ footprint }) => footprint ?? [])].map(
    (each) => ({
      ...each,
      bucket: 'bucketIsMade' in each && each.bucketIsMade && !storage.bucket ? OWN_BUCKET : each.bucket,
    }),
  );
  const folders = (bucket: string, settings: string[]): Folder[] =>
    settings.map((setting) => blueprint.folder(s3Uri(folderAt(setting, bucket))));
  const targetLogs = targets.flatMap((target) => [
    ...('logs' in target && target.logs ? [target.logs] : []),
    ...overridden(target.overrides, /^logUri$/i).flatMap((uri) =>
      /^s3[an]?:[^*?]+$/.test(uri) ? uri.replace(/^s3[an]/, 's3') : [],
    ),
  ]);

  return {
    code: all.flatMap(({ bucket, staging = '' }) => folders(bucket, ['', staging])),
    logs: [...all.flatMap(({ bucket, logs }) => folders(bucket, [logs])), ...folders(OWN_BUCKET, targetLogs)],
    output: all.flatMap(({ bucket, output }) => folders(bucket, output)),
    keys: all.flatMap(({ kmsKey }) => kmsKey ?? []),
  };
}
