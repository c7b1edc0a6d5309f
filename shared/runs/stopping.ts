import { milliseconds } from '../config/duration.ts';
import type { Driver } from '../targets/driver.ts';
import { addNote, type Compute, type Stop, type Stopping, type Submission } from './run.ts';
import type { Turn } from './turn.ts';

export interface LiveJob {
  driver: Driver;
  compute: Compute;
  job: Submission;
  id: string;
}

/** Asks EMR to end the job gracefully. */
export async function cancelJob(
  { run, services, save }: Turn,
  { driver, compute, job, id }: LiveJob,
  stop: Stop,
): Promise<Stopping> {
  job.stopping ??= { since: services.clock.now() };
  const { stopping } = job;
  // Where there is no force to fall back on, the cancel is repeated until it shows.
  if (stopping.cancelled && (driver.force || job.state === 'CANCELLING')) return stopping;

  // False records that a cancel may be on its way, in case this function dies before it can say more.
  stopping.cancelled ??= false;
  await save();
  const refusal = await driver.cancel(compute, id, stop.force ?? false);
  stopping.cancelled = true;
  if (refusal === undefined) return stopping;
  stopping.refused = true;
  addNote(run, `EMR refused to cancel ${id}: ${refusal}`);
  return stopping;
}

/** When a graceful cancel has had its chance. */
export function forceTime({ run }: Turn, stopping: Stopping, stop: Stop): number {
  return stop.force || stopping.refused ? stopping.since : stopping.since + milliseconds(run.policy.gracePeriod);
}

/** True once nothing more can be done to stop the job's work. */
export async function forceJob(
  { services, save }: Turn,
  { driver, compute, job, id }: LiveJob,
  hasEnded: boolean,
): Promise<boolean> {
  if (!driver.force || (hasEnded && !job.ran)) return true;
  job.stopping ??= { since: services.clock.now() };
  // Saved first: a kill makes the step fail, and a crash must not turn that into the job's own failure.
  job.stopping.killed ||= !hasEnded;
  await save();
  return driver.force(compute, id, job.stopping, hasEnded);
}
