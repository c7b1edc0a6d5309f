import type { Definition } from '../shared/config/schema/definition.ts';
import type { Target } from '../shared/config/schema/target.ts';
import { folderAt } from '../shared/config/storage.ts';
import { arn, join, PARTITION, ref, type Text } from './template.ts';

/** Stands for the stack's own bucket, whose name is not known before it is deployed. */
export const OWN_BUCKET = '${bucket}';

/** What every part of the template is made from. */
export class Blueprint {
  readonly definition: Definition;
  readonly stackName: string;
  readonly bucket: Text;
  readonly targets: Target[];
  /** Built from its name, since the functions that it calls must know it too. */
  readonly stateMachineArn: Text;

  constructor(definition: Definition, stage: string, stillInUse: Target[]) {
    this.definition = definition;
    this.stackName = stackNameOf(definition, stage);
    this.bucket = definition.storage.bucket ?? ref('Bucket');
    this.targets = [...Object.values(definition.pipelines).map(({ target }) => target), ...stillInUse];
    this.stateMachineArn = arn('states', `stateMachine:${this.stackName}-run`);
  }

  /** The ARNs of the bucket that a storage setting or s3:// URI is in, and of everything under it. */
  folder(setting: string): { bucket: Text; prefix: Text; objects: Text } {
    const { bucket: name, key } = folderAt(setting, OWN_BUCKET);
    const bucket = join`arn:${PARTITION}:s3:::${name === OWN_BUCKET ? this.bucket : name}`;
    const fixed = key.split('${')[0] ?? '';
    return { bucket, prefix: join`${bucket}/${fixed.replace(/\/$/, '')}`, objects: join`${bucket}/${fixed}*` };
  }

  /** Everywhere that this stack has EMR write logs. */
  get logFolders(): string[] {
    return [this.definition.storage.logs, ...this.targets.flatMap((target) => ('logs' in target && target.logs) || [])];
  }
}

export function stackNameOf(definition: Pick<Definition, 'name'>, stage: string): string {
  return `${definition.name}-${stage}`;
}
