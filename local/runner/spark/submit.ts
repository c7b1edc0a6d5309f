import { join } from 'node:path';
import type { SparkWork } from '../../emr/ports.ts';
import { releaseIsAtLeast } from '../../emr/release.ts';
import { installSpark4 } from '../../tools/index.ts';
import { type Launch, propertiesOf, type Site } from '../launch.ts';
import { type CommandLine, parseCommandLine, splitParameters } from './command-line.ts';
import { makeContainer } from './container.ts';
import { submitToYarn } from './on-yarn.ts';
import { choosePython, PYTHON_SETTINGS } from './python.ts';
import { localSettings, requestedEnvironment, submitEnvironment } from './settings.ts';

const CLUSTER_OPTIONS = ['--master', '--deploy-mode', '--queue', '--principal', '--keytab', '--proxy-user'];

export async function submitJobRun(work: SparkWork, from: Site): Promise<Launch> {
  const site = await withSparkOfRelease(from);
  const parameters = splitParameters(work.sparkSubmitParameters ?? '');
  const line = withDefaults(parseCommandLine([...parameters, work.entryPoint, ...work.entryPointArguments]), site);
  const container = await makeContainer(line, site);
  return runLocally(container.line, { ...site, cwd: container.cwd }, work.imageUri);
}

export async function sparkSubmit(args: string[], from: Site): Promise<Launch> {
  const site = await withSparkOfRelease(from);
  if (site.yarn) return submitToYarn(args, site.yarn, site);
  const line = withDefaults(parseCommandLine(args), site);
  const mode = line.options.get('--deploy-mode') ?? line.conf.get('spark.submit.deployMode');
  if (mode !== 'cluster') return runLocally(line, site);
  const container = await makeContainer(line, site);
  return runLocally(container.line, { ...site, cwd: container.cwd });
}

async function withSparkOfRelease(site: Site): Promise<Site> {
  return releaseIsAtLeast(site.release, 8, 0) ? { ...site, spark: await installSpark4(site.progress) } : site;
}

function withDefaults(line: CommandLine, site: Site): CommandLine {
  return { ...line, conf: new Map([...propertiesOf('spark-defaults', site), ...line.conf]) };
}

async function runLocally({ options, conf, application }: CommandLine, site: Site, imageUri?: string): Promise<Launch> {
  const requested = requestedEnvironment(conf);
  const job = { entryPoint: application[0] ?? '', conf, env: { ...site.env, ...requested }, imageUri };
  const python = await choosePython(job, site);
  const settings = localSettings(conf, site)
    .set('spark.master', 'local[*]')
    .set('spark.submit.deployMode', 'client')
    .set('spark.hadoop.hadoop.tmp.dir', site.scratch);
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
    env: { ...requested, ...submitEnvironment(site), PYSPARK_PYTHON: python, PYSPARK_DRIVER_PYTHON: python },
  };
}
