import { isUnknownId } from '../../aws/faults.ts';
import { present } from '../../aws/present.ts';
import { excerpt } from '../../diagnosis/excerpt.ts';
import { isNamed, Later, Paced } from '../../errors.ts';
import { type JobNews, readJobNews } from '../../ledger/job-news.ts';
import type { JobStatus, Occasion } from '../../targets/driver.ts';
import { driverFor } from '../../targets/index.ts';
import { pollInterval } from '../polling.ts';
import type { Ending, Stop } from '../run.ts';
import { cancelJob, keepStopping, type LiveJob, stopLeftovers, wasStopped } from '../stopping.ts';
import { deadlineOf, end, type Step, stopOf, type Turn } from '../turn.ts';

/** Asks EMR how the job is doing, and stops it if the run must stop. Only EMR's answer ever ends a job's watch. */
export const poll: Step = async (turn) => {
  const { run, services, cursor } = turn;
  const attempt = present(run.attempts.at(-1), 'an attempt');
  const job = present(attempt.jobs.at(-1), 'a job');
  const { driver, context } = await driverFor(turn);
  const live = { driver, job, compute: present(attempt.compute, 'compute'), id: present(job.id, 'a job id') };
  const stop = stopOf(turn);
  const news = await readJobNews(services.table, live.id);

  const { ending, state, ran, imageDigest, cost } = await look(turn, live, stop, news);
  Object.assign(job, { state: state ?? job.state, ran: job.ran || ran || news.ran, imageDigest, cost });

  if (!ending) {
    const nextChange = stop ? await keepStopping(turn, live, stop) : deadlineOf(run);
    const now = services.clock.now();
    const interval = pollInterval(run.policy, job, news, cursor.waits + 1, now);
    throw new Later(
      `${live.id} is ${job.state}`,
      nextChange > now ? Math.min(interval, (nextChange - now) / 1_000) : interval,
    );
  }

  job.endedAt ??= services.clock.now();
  // Stopping leftovers can end the cluster, after which a cancelled step would look as if it had died with it.
  if (ending.status === 'CANCELLED') job.cancellation ??= excerpt(ending.reason ?? '', 500);
  if (job.cancellation !== undefined || wasStopped(job)) await stopLeftovers(turn, live);
  if (ending.status === 'SUCCEEDED' && attempt.jobs.length < context.plan.jobs.length) {
    attempt.jobs.push({});
    run.phase = 'Submit';
    return undefined;
  }
  if (stop && wasStopped(job)) return end(turn, stop);
  return end(turn, job.cancellation === undefined ? ending : { status: 'CANCELLED', reason: job.cancellation });
};

async function look(turn: Turn, live: LiveJob, stop: Stop | undefined, news: JobNews): Promise<JobStatus> {
  try {
    return await live.driver.poll(live.compute, live.id, occasionOf(turn, stop, news));
  } catch (error) {
    const isForgotten = isNamed(error, 'ResourceNotFoundException') || isUnknownId(error);
    if (turn.run.lost && isForgotten) return { ending: forgotten(live.id) };
    // A stop must not depend on being able to see the job.
    if (stop && !(error instanceof Paced)) await cancelJob(turn, live, stop);
    throw error;
  }
}

function occasionOf({ services, cursor }: Turn, stop: Stop | undefined, news: JobNews): Occasion {
  if (stop) return { kind: 'stopping' };
  if (news.endedAt) return { kind: 'ended' };
  return { kind: 'routine', lastPollAt: services.clock.now() - cursor.waitSeconds * 1_000, news };
}

function forgotten(id: string): Ending {
  return { status: 'FAILED', reason: `EMR no longer knows ${id}, so how it ended cannot be learnt.` };
}
