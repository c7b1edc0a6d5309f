import type { Work } from '../local/emr/ports.ts';
import { present } from '../shared/aws/present.ts';
import { SECOND, type Simulation } from '../test/simulation/simulate.ts';

export function jobIdOf(work: Work): string | undefined {
  return 'jobRunId' in work ? work.jobRunId : 'stepId' in work ? work.stepId : undefined;
}

/** Seconds from each job's end to the end of the execution that reported it as a success. */
export function lagsOf({ played, executions }: Simulation): number[] {
  const ends = new Map(played.map(({ work, endedAt }) => [jobIdOf(work), endedAt]));
  return executions.flatMap(({ output, stopDate }) => {
    if (!output || !stopDate) return [];
    const { jobRunId, stepId } = JSON.parse(output);
    return (stopDate - present(ends.get(jobRunId ?? stepId), "the job's end")) / SECOND;
  });
}
