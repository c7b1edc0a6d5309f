import { Later, messageOf, Paced } from '../../errors.ts';
import { driverFor } from '../../targets/index.ts';
import { leavePipeline } from '../overlap.ts';
import { retryDelay } from '../retries.ts';
import { type Attempt, addNote } from '../run.ts';
import { beginAttempt, type Step, type Turn } from '../turn.ts';

/** How many waits the run gives its clean-up. After that the outcome is reported, and the sweep goes on trying. */
const PATIENCE = { whileBusy: 6, afterErrors: 2 };

/** Gives back what the attempt held. Then comes another attempt, or the report. */
export const release: Step = async (turn) => {
  const { run, services, stop } = turn;
  const attempt = run.attempts.at(-1);
  if (attempt) {
    await giveBack(turn, attempt);
    const delay = stop ? undefined : retryDelay(run, attempt);
    if (delay !== undefined) {
      beginAttempt(run, services.clock.now() + delay);
      return undefined;
    }
    run.outcome = attempt.ending;
  }
  await leavePipeline(services, run);
  run.phase = 'Report';
  return undefined;
};

async function giveBack(turn: Turn, attempt: Attempt): Promise<void> {
  const { run, cursor, services } = turn;
  const { driver, context } = await driverFor(turn);
  const { compute, jobs, startedAt } = attempt;
  const isWorthAWait = (error: unknown): boolean =>
    error instanceof Paced || (error instanceof Later && cursor.waits < PATIENCE.whileBusy);

  await driver.release().catch((error: unknown) => {
    if (isWorthAWait(error)) throw error;
    if (cursor.waits < PATIENCE.afterErrors) throw new Later(messageOf(error));
    addNote(
      run,
      `${compute?.id ?? 'The compute'} is not released yet, and the sweep will go on trying: ${messageOf(error)}`,
    );
  });

  const since = context.target.kind === 'cluster' ? jobs[0]?.submittedAt : startedAt;
  if (!compute || since === undefined) return;
  attempt.clusterCost = await driver.cost?.(compute, since).catch((error: unknown) => {
    if (isWorthAWait(error)) throw error;
    services.log.warn('The instance hours could not be read', { error: messageOf(error) });
    return undefined;
  });
}
