import { openChosenStack } from '../account/open-stack.ts';
import { invokeLambda } from '../replay/lambda.ts';
import { type DeadLetter, listDeadLetters, replay } from '../replay/replay.ts';
import { answer } from '../terminal/output.ts';
import { headings, table } from '../terminal/table.ts';
import { counted, oneLine, styled } from '../terminal/text.ts';
import type { GlobalOptions } from '../usage/options.ts';

const COLOURS = { replayed: 'green', failed: 'red', waiting: 'yellow' } as const;

export default async function replayCommand(options: GlobalOptions & { dryRun?: boolean }): Promise<void> {
  const services = await openChosenStack(options);
  const letters = await (options.dryRun ? listDeadLetters(services) : replay(services, invokeLambda(services.aws)));
  const failed = letters.filter(({ outcome }) => outcome === 'failed').length;
  if (failed > 0) process.exitCode = 1;
  if (letters.length === 0) return answer(options, letters, ['There are no dead letters.']);

  const all = counted(letters.length, 'dead letter');
  const summary = options.dryRun
    ? `${all} waiting.`
    : `Replayed ${letters.length - failed} of ${all}.${failed > 0 ? ' The rest stay in the queue.' : ''}`;
  answer(options, letters, [
    ...table([headings('OUTCOME', 'FUNCTION', 'EVENT', 'WHY'), ...letters.map(rowOf)]),
    '',
    summary,
  ]);
}

function rowOf({ outcome, handler, subject, cause = '', error }: DeadLetter): string[] {
  const why = outcome === 'replayed' ? '' : (error ?? cause);
  return [styled(COLOURS[outcome], outcome), handler ?? '?', oneLine(subject), oneLine(why)];
}
