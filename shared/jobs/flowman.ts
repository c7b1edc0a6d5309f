import type { JobOf } from '../config/schema/job.ts';
import { RunFailure } from '../errors.ts';
import { digest } from '../names.ts';
import { bash, type JobKind, type Launch, pairs, type Site } from './kind.ts';
import { onSpark, stageLibraries } from './spark.ts';

type Flowman = JobOf<'flowman'>;

const MAIN_CLASS = 'com.dimajix.flowman.tools.exec.Driver';
/** A Flowman version names the release it was built for: 1.2.0-emr6.12-spark3.4-hadoop3.3. */
const EMR_VARIANT = /(?<![a-z])emr-?(\d+\.\d+)/i;

// Unpacked beside its final place and renamed, so that a step never sees half an installation.
const INSTALL_AND_RUN = [
  'home="$HOME/.dropjar/flowman-$1" tarball="$2" namespace="$3"; shift 3',
  'if [ ! -d "$home" ]; then',
  '  mkdir -p "$HOME/.dropjar"; unpacked=$(mktemp -d "$home.XXXXXX")',
  '  aws s3 cp --only-show-errors "$tarball" "$unpacked.tar.gz"',
  '  tar -xzf "$unpacked.tar.gz" -C "$unpacked" --strip-components=1; rm "$unpacked.tar.gz"',
  '  mv -T "$unpacked" "$home" || rm -rf "$unpacked"',
  'fi',
  'if [ "$namespace" != - ]; then',
  '  FLOWMAN_CONF_DIR=$(mktemp -d "$PWD/flowman-conf.XXXXXX"); export FLOWMAN_CONF_DIR',
  '  cp -R "$home/conf/." "$FLOWMAN_CONF_DIR"',
  '  aws s3 cp --only-show-errors "$namespace" "$FLOWMAN_CONF_DIR/default-namespace.yml"',
  'fi',
  'export SPARK_HOME="${SPARK_HOME:-/usr/lib/spark}" HADOOP_CONF_DIR="${HADOOP_CONF_DIR:-/etc/hadoop/conf}"',
  'exec "$home/bin/flowexec" "$@"',
];

function commandLine(job: Flowman, settings: string[] = []): string[] {
  return [
    '-B',
    ...['-f', job.project],
    ...job.profiles.flatMap((profile) => ['-P', profile]),
    ...settings.flatMap((setting) => ['--conf', setting]),
    ...['job', job.phase, job.job],
    ...pairs(job.params),
    // Before `job`, -f is the project; after it, -f would be this.
    ...(job.force ? ['--force'] : []),
  ];
}

function refuseOtherRelease({ version }: Flowman, { release }: Site): void {
  const builtFor = version && EMR_VARIANT.exec(version)?.[1];
  if (!builtFor || !release || `${release}.`.startsWith(`emr-${builtFor}.`)) return;
  throw new RunFailure(
    'version-mismatch',
    `This Flowman build is for EMR ${builtFor}, and the target runs ${release}.`,
    {
      advice: `Run it on emr-${builtFor}.0, or build it with the Flowman variant for ${release}.`,
    },
  );
}

function fromDistribution(job: Flowman, tarball: string, site: Site): Launch {
  const settings = pairs({ ...onSpark(job).conf, 'spark.yarn.tags': site.name });
  const parameters = [digest(tarball), tarball, job.namespace ?? '-', ...commandLine(job, settings)];
  return { engine: 'command', args: bash(INSTALL_AND_RUN, parameters) };
}

export const flowman: JobKind<Flowman> = {
  applications: ['Hadoop', 'Spark'],

  async stage(job, stager) {
    const version =
      job.version ?? EMR_VARIANT.exec(job.distribution ?? (await stager.originalName(job.entryPoint)))?.[0];
    if (!job.distribution) {
      return {
        ...job,
        version,
        entryPoint: await stager.artifact(job.entryPoint),
        ...(await stageLibraries(job, stager)),
      };
    }
    const distribution = await stager.library(job.distribution);
    return { ...job, version, distribution, namespace: job.namespace && (await stager.library(job.namespace)) };
  },

  launch(job, site) {
    refuseOtherRelease(job, site);
    if (job.distribution) return fromDistribution(job, job.distribution, site);
    return { ...onSpark(job), class: MAIN_CLASS, args: commandLine(job), deployMode: 'client' };
  },

  exitCodes: {
    2: 'Flowman ended with "success with errors": the job finished, but some of its targets or checks failed.',
    3: 'The Flowman job failed, or the project has no job of that name.',
    4: 'Flowman did not understand its command line.',
    5: 'Flowman stopped on an uncaught exception, such as a project that does not load.',
  },
};
