import type { Compute, Run, Submission } from './run.ts';

/** The EMR Serverless jobs that ran, and for which no billed resources have been seen. */
export function unbilled({ plan, attempts }: Run): { compute: Compute; job: Submission; id: string }[] {
  if (plan?.target.kind !== 'serverless') return [];
  return attempts.flatMap(({ compute, jobs }) =>
    jobs.flatMap((job) => (compute && job.id && job.ran && !job.cost ? [{ compute, job, id: job.id }] : [])),
  );
}

export function isIncomplete(run: Run): boolean {
  return run.attempts.at(-1)?.awaitsLogs === true || unbilled(run).length > 0;
}
