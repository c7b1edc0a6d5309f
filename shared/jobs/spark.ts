import { present } from '../aws/present.ts';
import type { JobOf } from '../config/schema/job.ts';
import type { JobKind, SparkLaunch, Stager } from './kind.ts';

type OnSpark = JobOf<'spark' | 'flowman' | 'kedro'>;
type Libraries = Pick<OnSpark, 'jars' | 'files' | 'archives'>;

const GLUE = {
  'spark.hadoop.hive.metastore.client.factory.class':
    'com.amazonaws.glue.catalog.metastore.AWSGlueDataCatalogHiveClientFactory',
};

function stageAll(paths: string[], stager: Stager): Promise<string[]> {
  return Promise.all(paths.map((path) => stager.library(path)));
}

export async function stageLibraries({ jars, files, archives }: OnSpark, stager: Stager): Promise<Libraries> {
  return {
    jars: await stageAll(jars, stager),
    files: await stageAll(files, stager),
    archives: await stageAll(archives, stager),
  };
}

/** What every job that runs on Spark has in common. */
export function onSpark(job: OnSpark): SparkLaunch {
  return {
    engine: 'spark',
    entryPoint: job.entryPoint ?? '',
    args: [],
    conf: { ...(job.metastore === 'glue' && GLUE), ...job.conf },
    jars: job.jars,
    files: job.files,
    pyFiles: [],
    archives: job.archives,
  };
}

export const spark: JobKind<JobOf<'spark'>> = {
  applications: ['Hadoop', 'Spark'],

  stage: async (job, stager) => ({
    ...job,
    entryPoint: await stager.artifact(job.entryPoint),
    pyFiles: await stageAll(job.pyFiles, stager),
    ...(await stageLibraries(job, stager)),
  }),

  launch: (job) => ({
    ...onSpark(job),
    entryPoint: present(job.entryPoint, 'a staged entry point'),
    class: job.class,
    args: job.args,
    pyFiles: job.pyFiles,
    deployMode: job.deployMode,
    streaming: job.mode === 'streaming',
  }),
};
