import { delimiter, join } from 'node:path';
import type { Work } from '../emr/ports.ts';
import { awsEnvironment, type Endpoints, UTF8_LOCALE, withoutAwsSettings } from '../environment.ts';
import type { Yarn } from '../yarn/start.ts';

// The user's own engines and interpreters must not be mixed with ours.
const ENGINE_SETTING = /^(SPARK_|PYSPARK_|HADOOP_|YARN_|FLINK_|PYTHON|CLASSPATH$|XDG_)/;

/** The environment of a process on EMR. With its own home, it finds none of the user's AWS profiles. */
export function nodeEnvironment(home: string, scratch: string, endpoints: Endpoints): NodeJS.ProcessEnv {
  const inherited = Object.entries(withoutAwsSettings(process.env)).filter(([name]) => !ENGINE_SETTING.test(name));
  const packages = join(home, '.python-packages');
  return {
    ...Object.fromEntries(inherited),
    ...awsEnvironment(endpoints),
    HOME: home,
    PWD: home,
    TMPDIR: join(home, 'tmp'),
    PATH: [join(scratch, 'bin'), process.env.PATH].join(delimiter),
    // For scripts that call $SPARK_HOME/bin/spark-submit.
    SPARK_HOME: scratch,
    TZ: 'UTC',
    LC_ALL: UTF8_LOCALE,
    // A bootstrap action's `pip install` serves its cluster, and leaves this machine's Python alone.
    PIP_TARGET: packages,
    PYTHONPATH: packages,
    KEDRO_DISABLE_TELEMETRY: 'true',
  };
}

/** Points a step at the real YARN, where its applications are known by their cluster's id. */
export function yarnEnvironment(work: Work, yarn: Yarn | undefined): NodeJS.ProcessEnv {
  return yarn && work.kind === 'step' ? { HADOOP_CONF_DIR: yarn.conf, HADOOP_USER_NAME: work.clusterId } : {};
}
