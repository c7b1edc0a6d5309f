import { present } from '../aws/present.ts';
import type { JobOf } from '../config/schema/job.ts';
import type { JobKind, SparkLaunch, Stager } from './kind.ts';

type OnSpark = JobOf<'spark' | 'flowman' | 'kedro'>;
type Libraries = Pick<OnSpark, 'jars' | 'files' | 'archives'>;

const GLUE = {
  'spark.hadoop.hive.metastore.client.factory.class':
    'com.amazonaws.glue.catalog.metastore.AWSGlueDataCatalogHiveClientFactory',
};

export async function stageLibraries({ jars, files, archives }: OnSpark, stager: Stager): Promise<Libraries> {
  return {
    jars: await Promise.all(jars.map((path) => stager.library(path))),
    files: await Promise.all(files.map((path) => stager.namedFile(path))),
    archives: await Promise.all(archives.map((path) => stager.namedFile(path))),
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
    // A module is imported by its file's name, and a zip is searched whatever it is called.
    pyFiles: await Promise.all(job.pyFiles.map((path) => stager[path.endsWith('.py') ? 'namedFile' : 'library'](path))),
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
