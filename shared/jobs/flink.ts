import { present } from '../aws/present.ts';
import { isAtLeast } from '../config/release.ts';
import type { JobOf } from '../config/schema/job.ts';
import { RunFailure } from '../errors.ts';
import { bash, type JobKind, option, pairs, type Site } from './kind.ts';

type Flink = JobOf<'flink'>;

// Flink takes no jar from S3. `exec` hands the step's SIGTERM to the client, whose -sae then cancels the job.
const FETCH_AND_RUN = ['mkdir -p "$(dirname "$2")"', 'aws s3 cp --only-show-errors "$1" "$2"', 'shift 2', 'exec "$@"'];

function yarnOptions(job: Flink, { release, name }: Site, slots?: number, parallelism?: number): string[] {
  if (release && isAtLeast(release, '8')) {
    throw new RunFailure('version-mismatch', `dropjar runs Flink 1 in per-job mode, and does not know ${release}.`);
  }
  const settings = { ...job.conf, 'yarn.tags': name };

  // Flink 1.11, which brought -t, came with 5.31.
  if (!release || isAtLeast(release, '5.31')) {
    const sizes = {
      ...(slots && { 'taskmanager.numberOfTaskSlots': String(slots) }),
      ...(job.jobManagerMemory && { 'jobmanager.memory.process.size': job.jobManagerMemory }),
      ...(job.taskManagerMemory && { 'taskmanager.memory.process.size': job.taskManagerMemory }),
    };
    return ['-t', 'yarn-per-job', '-sae', ...pairs({ ...sizes, ...settings }).map((setting) => `-D${setting}`)];
  }
  return [
    ...['-m', 'yarn-cluster'],
    // -sae needs Flink 1.7 (5.21). -yn went in 1.10 (5.30).
    ...(isAtLeast(release, '5.21') ? ['-sae'] : []),
    ...(isAtLeast(release, '5.30') ? [] : option('-yn', Math.ceil((parallelism ?? 1) / (slots ?? 1)))),
    ...option('-ys', slots),
    ...option('-yjm', job.jobManagerMemory),
    ...option('-ytm', job.taskManagerMemory),
    ...pairs(settings).flatMap((setting) => ['-yD', setting]),
  ];
}

export const flink: JobKind<Flink> = {
  applications: ['Hadoop', 'Flink'],

  stage: async (job, stager) => ({ ...job, entryPoint: await stager.artifact(job.entryPoint) }),

  launch(job, site) {
    const source = present(job.entryPoint, 'a staged entry point');
    const isInS3 = source.startsWith('s3://');
    const jar = isInS3 ? `${site.name}/job.jar` : source.replace(/^local:\/\//, '');
    const slots = job.slots ?? site.workers?.cores;
    const parallelism = job.parallelism ?? (site.workers && slots && site.workers.nodes * slots);
    const run = [
      ...['flink', 'run', ...yarnOptions(job, site, slots, parallelism)],
      ...option('-p', parallelism),
      ...option('-c', job.class),
      ...[jar, ...job.args],
    ];
    return { engine: 'command', args: isInS3 ? bash(FETCH_AND_RUN, [source, jar, ...run]) : run };
  },
};
