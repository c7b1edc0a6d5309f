import type { Definition } from '../../shared/config/schema/definition.ts';
import { sampleKey } from '../plan/sample-key.ts';
import { commandList } from '../terminal/table.ts';
import { oneLine, shellWord } from '../terminal/text.ts';

/** Commands to try on a stack that has just come up. `flags` are those that every dropjar command needs to find it. */
export function nextSteps({ pipelines }: Definition, bucket: string, flags = ''): string[] {
  const all = Object.entries(pipelines);
  const [name, pipeline] = all.find(([, { triggers }]) => triggers.upload) ?? all[0] ?? [];
  const pattern = pipeline?.triggers.upload;
  const drop = pattern && `aws s3 cp FILE ${shellWord(oneLine(`s3://${bucket}/${sampleKey(pattern)}`))}`;
  return commandList([
    [drop, `an upload starts ${name}`],
    [`dropjar run ${name} --wait${flags}`, pattern ? 'run the newest upload again' : 'start a run, and watch it'],
    [`dropjar runs${flags}`, 'list the runs'],
  ]);
}
