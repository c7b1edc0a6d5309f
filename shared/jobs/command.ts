import type { JobOf } from '../config/schema/job.ts';
import type { JobKind } from './kind.ts';

export const command: JobKind<JobOf<'command'>> = {
  applications: ['Hadoop'],

  stage: async (job, stager) => ({ ...job, entryPoint: job.entryPoint && (await stager.artifact(job.entryPoint)) }),

  launch: ({ entryPoint, args }) =>
    entryPoint === undefined || entryPoint.startsWith('s3://')
      ? { engine: 'command', script: entryPoint, args }
      : { engine: 'command', args: [entryPoint.replace(/^local:\/\//, ''), ...args] },
};
