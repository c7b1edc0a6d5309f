import { CREDENTIALS } from '../../environment.ts';
import type { Site } from '../launch.ts';

const S3A = 'org.apache.hadoop.fs.s3a.S3AFileSystem';
const METASTORE_FACTORY = 'spark.hadoop.hive.metastore.client.factory.class';
// In local mode the driver is the executor too. The driver's come last, and so win.
const ENVIRONMENT_PREFIXES = ['spark.executorEnv.', 'spark.yarn.appMasterEnv.', 'spark.emr-serverless.driverEnv.'];

const DEFAULTS = {
  'spark.sql.shuffle.partitions': '2',
  'spark.ui.showConsoleProgress': 'false',
  'spark.hadoop.fs.s3a.attempts.maximum': '2',
  'spark.hadoop.mapreduce.fileoutputcommitter.algorithm.version': '2',
};

/** The job's settings, over our defaults and under what it takes to stay on this machine. */
export function localSettings(conf: Map<string, string>, site: Site): Map<string, string> {
  const settings = new Map([
    ...Object.entries(DEFAULTS),
    ...conf,
    ...Object.entries({
      'spark.master': 'local[*]',
      'spark.submit.deployMode': 'client',
      'spark.ui.enabled': 'false',
      'spark.driver.host': '127.0.0.1',
      'spark.driver.bindAddress': '127.0.0.1',
      'spark.hadoop.hadoop.tmp.dir': site.scratch,
      'spark.hadoop.fs.s3.impl': S3A,
      'spark.hadoop.fs.s3n.impl': S3A,
      'spark.hadoop.fs.AbstractFileSystem.s3.impl': 'org.apache.hadoop.fs.s3a.S3A',
      'spark.hadoop.fs.s3a.endpoint': site.endpoints.emulator,
      'spark.hadoop.fs.s3a.path.style.access': 'true',
      'spark.hadoop.fs.s3a.aws.credentials.provider': 'org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider',
      'spark.hadoop.fs.s3a.access.key': CREDENTIALS.accessKeyId,
      'spark.hadoop.fs.s3a.secret.key': CREDENTIALS.secretAccessKey,
    }),
  ]);
  if (settings.delete(METASTORE_FACTORY)) site.note("there is no Glue here, so tables go into Spark's own metastore.");
  return settings;
}

/** The variables that the settings ask EMR to give the job. */
export function requestedEnvironment(conf: Map<string, string>): Record<string, string> {
  const variables = ENVIRONMENT_PREFIXES.flatMap((prefix) =>
    [...conf].filter(([key]) => key.startsWith(prefix)).map(([key, value]) => [key.slice(prefix.length), value]),
  );
  // JAVA_HOME picks one of the JDKs in EMR's image.
  return Object.fromEntries(variables.filter(([name]) => name !== 'JAVA_HOME'));
}
