import { loadDefinition } from '../../shared/config/load.ts';
import { jobsOf } from '../../shared/config/pipeline.ts';
import type { Pipeline } from '../../shared/config/schema/pipeline.ts';
import { answer } from '../terminal/output.ts';
import { table } from '../terminal/table.ts';
import { counted, indented, oneLine } from '../terminal/text.ts';
import { definitionPath, type GlobalOptions } from '../usage/options.ts';

export default function validate(options: GlobalOptions): void {
  const path = definitionPath(options);
  const definition = loadDefinition(path);
  const rows = Object.entries(definition.pipelines).map(([name, pipeline]) => {
    const kinds = jobsOf(pipeline).map(({ kind }) => kind);
    return [name, `${kinds.join(', ')} on ${pipeline.target.kind}`, oneLine(triggersOf(pipeline))];
  });
  answer(options, definition, [
    `${oneLine(path)} is valid, with ${counted(rows.length, 'pipeline')}.`,
    ...table(rows).map((line) => indented(line)),
  ]);
}

function triggersOf({ triggers: { upload, schedule, after } }: Pipeline): string {
  const triggers = [
    upload && `upload of ${upload}`,
    schedule && (schedule.cron ? `cron ${schedule.cron} (${schedule.timezone})` : `every ${schedule.rate}`),
    after && `after ${after.join(' or ')}`,
  ];
  return triggers.filter(Boolean).join('; ') || 'by hand';
}
