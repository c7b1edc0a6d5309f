import { join } from 'node:path';
import type { SparkWork } from '../../emr/ports.ts';
import { QUICK_JVM } from '../../jvm.ts';
import { type Launch, propertiesOf, type Site } from '../launch.ts';
import { type CommandLine, parseCommandLine, splitParameters } from './command-line.ts';
import { makeContainer } from './container.ts';
import { choosePython, PYTHON_SETTINGS } from './python.ts';
import { localSettings, requestedEnvironment } from './settings.ts';

const CLUSTER_OPTIONS = ['--master', '--deploy-mode', '--queue', '--principal', '--keytab', '--proxy-user'];

export async function submitJobRun(work: SparkWork, site: Site): Promise<Launch> {
  const parameters = splitParameters(work.sparkSubmitParameters ?? '');
  const line = withDefaults(parseCommandLine([...parameters, work.entryPoint, ...work.entryPointArguments]), site);
  const container = await makeContainer(line, site);
  return runLocally(container.line, { ...site, cwd: container.cwd }, work.imageUri);
}

export async function sparkSubmit(args: string[], site: Site): Promise<Launch> {
  const line = withDefaults(parseCommandLine(args), site);
  const mode = line.options.get('--deploy-mode') ?? line.conf.get('spark.submit.deployMode');
  if (mode !== 'cluster') return runLocally(line, site);
  const container = await makeContainer(line, site);
  return runLocally(container.line, { ...site, cwd: container.cwd });
}

function withDefaults(line: CommandLine, site: Site): CommandLine {
  return { ...line, conf: new Map([...propertiesOf('spark-defaults', site), ...line.conf]) };
}

async function runLocally({ options, conf, application }: CommandLine, site: Site, imageUri?: string): Promise<Launch> {
  const requested = requestedEnvironment(conf);
  const job = { entryPoint: application[0] ?? '', conf, env: { ...site.env, ...requested }, imageUri };
  const python = await choosePython(job, site);
  const settings = localSettings(conf, site);
  for (const key of PYTHON_SETTINGS) settings.delete(key);
  if (settings.has('spark.executorEnv.PYSPARK_PYTHON')) settings.set('spark.executorEnv.PYSPARK_PYTHON', python);

  return {
    program: join(site.spark.home, 'bin', 'spark-submit'),
    args: [
      ...[...options]
        .filter(([name]) => !CLUSTER_OPTIONS.includes(name))
        .flatMap(([name, value]) => (value === undefined ? [name] : [name, value])),
      // As arguments, settings arrive exactly. A properties file would have its own escapes, and Spark trims its values.
      ...[...settings].flatMap(([key, value]) => ['--conf', `${key}=${value}`]),
      ...application,
    ],
    cwd: site.cwd,
    env: {
      ...requested,
      SPARK_HOME: site.spark.home,
      SPARK_LOCAL_IP: '127.0.0.1',
      // The announcement comes with a stack trace, which reads like a failure.
      AWS_JAVA_V1_DISABLE_DEPRECATION_ANNOUNCEMENT: 'true',
      SPARK_LAUNCHER_OPTS: QUICK_JVM,
      SPARK_SUBMIT_OPTS: `${QUICK_JVM} -Djava.io.tmpdir=${site.scratch}`,
      PYSPARK_PYTHON: python,
      PYSPARK_DRIVER_PYTHON: python,
    },
  };
}
