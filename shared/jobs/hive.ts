import { present } from '../aws/present.ts';
import type { JobOf } from '../config/schema/job.ts';
import { RunFailure } from '../errors.ts';
import type { JobKind } from './kind.ts';

// Hive pastes a variable into the query's text, and neither service says how its command line is quoted.
const INERT = /^[\w.,:/@=+%-]+$/;

export const hive: JobKind<JobOf<'hive'>> = {
  applications: ['Hadoop', 'Hive', 'Tez'],

  stage: async (job, stager) => ({ ...job, entryPoint: await stager.artifact(job.entryPoint) }),

  launch({ entryPoint, params, conf }, { onCluster }) {
    for (const [key, value] of Object.entries({ ...(onCluster && conf), ...params })) {
      if (INERT.test(`${key}=${value}`)) continue;
      throw new RunFailure('configuration', `Hive cannot be given "${key}" as plain text.`, {
        advice: 'Use only letters, digits and . , : / @ = + % - _ in it, or set it in the query file.',
      });
    }
    return { engine: 'hive', query: present(entryPoint, 'a staged entry point'), params, conf };
  },
};
