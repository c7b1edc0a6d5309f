import type { Compute, Run, Submission } from './run.ts';

/** A cluster ships its logs every five minutes. AWS does not say how soon a job's billed resources are final. */
const SETTLED_AFTER = { logs: 360_000, bill: 900_000 };

export function isBillFinal({ endedAt }: Submission, now: number): boolean {
  return now >= (endedAt ?? now) + SETTLED_AFTER.bill;
}

/** The EMR Serverless jobs that ran, and whose bill may still change. */
export function unbilled({ plan, attempts }: Run): { compute: Compute; job: Submission; id: string }[] {
  if (plan?.target.kind !== 'serverless') return [];
  return attempts.flatMap(({ compute, jobs }) =>
    jobs.flatMap((job) => (compute && job.id && job.ran && !job.isBilled ? [{ compute, job, id: job.id }] : [])),
  );
}

/** How long after its end the run should be looked at once more, if anything about it is still to come. */
export function revisitDelay(run: Run): number | undefined {
  if (unbilled(run).length > 0) return SETTLED_AFTER.bill;
  return run.attempts.at(-1)?.awaitsLogs ? SETTLED_AFTER.logs : undefined;
}
