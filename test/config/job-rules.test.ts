import { expect, it } from 'vitest';
import { CLUSTER, definitionWith, problemsIn, SERVERLESS, SPARK } from './definitions.ts';

const INPUT = '${params.x}';
const FLINK = { kind: 'flink', entryPoint: 'a.jar' };
const HIVE = { kind: 'hive', entryPoint: 'a.hql' };
const KEDRO = { kind: 'kedro', package: 'flights' };
const DISTRIBUTION = { kind: 'flowman', distribution: 'flowman.tar.gz', project: 's3://code/flow' };
const STREAM = { ...SPARK, mode: 'streaming' };

const command = (...args: string[]): object => ({ kind: 'command', args });
const onCluster = (job: object): string[] => problemsIn(definitionWith({ job, target: CLUSTER, params: { x: 1 } }));

it.each<[object, RegExp]>([
  ...['spark', 'flink', 'hive', 'flowman', 'command'].map((kind): [object, RegExp] => [{ kind }, /nothing to run/]),
  [{ ...SPARK, name: 'a/b' }, /1-64/],
  [{ ...SPARK, entryPoint: 'gs://code/a.jar' }, /s3:\/\/ URI/],
  [{ ...SPARK, entryPoint: './target/a.jar' }, /key in the stack's bucket/],
  [{ ...SPARK, entryPoint: 's3://code' }, /BUCKET\/KEY/],
  [{ ...SPARK, jars: 'a.jar,b.jar' }, /as a list/],
  [{ ...SPARK, args: ['spark-submit --class a.B a.jar'] }, /spark-submit command line/],
  [{ ...SPARK, args: ['--class a.B a.jar'] }, /spark-submit command line/],
  [command('aws s3 ls'), /^job\.args\[0\]: .*not a whole command line/],
  [{ kind: 'command', entryPoint: 'run.sh', class: 'a.Main' }, /^job\.class: Only a jar/],
  [{ ...KEDRO, package: 'my-project' }, /no hyphens/],
  [{ kind: 'flowman', entryPoint: 'a.jar', namespace: 'n.yml' }, /needs distribution/],
  [{ ...DISTRIBUTION, project: undefined }, /s3:\/\/ URI or an absolute path/],
  [{ ...DISTRIBUTION, jars: 'a.jar' }, /^job\.jars: .*cannot go with distribution/],
  [STREAM, /only on EMR Serverless/],
  [{ ...SPARK, conf: { 'spark.yarn.submit.waitAppCompletion': 'False' } }, /report success whatever/],
  [{ ...FLINK, conf: { 'execution.attached': false } }, /report success whatever/],
  [{ ...FLINK, conf: { 'execution.target': 'yarn-application' } }, /how Flink is deployed/],
  [{ ...FLINK, detached: true }, /cannot be watched/],
  [command('flink', 'run', '-d', 'a.jar'), /report success whatever/],
  [command('bash', '-c', `echo ${INPUT}`), /^job\.args\[2\]: .*positional argument/],
  [command('sudo', '/bin/sh', '-euo', 'pipefail', '-lc', 'cat ${trigger.key}'), /^job\.args\[5\]: .*positional/],
])('refuses the job %j', (job, problem) => {
  expect(onCluster(job)).toEqual([expect.stringMatching(problem)]);
});

it.each<object>([
  ...['entryPoint', 'class', 'jars', 'files', 'pyFiles', 'archives'].map((key) => ({ ...SPARK, [key]: INPUT })),
  ...['package', 'python', 'runner', 'confSource'].map((key) => ({ ...KEDRO, [key]: INPUT })),
  ...['project', 'distribution', 'namespace'].map((key) => ({ ...DISTRIBUTION, [key]: `/${INPUT}` })),
  ...[
    'spark.jars',
    'spark.jars.packages',
    'spark.submit.pyFiles',
    'spark.driver.extraClassPath',
    'spark.executor.extraJavaOptions',
    'spark.sql.extensions',
    'spark.executorEnv.PYSPARK_PYTHON',
    'spark.pyspark.python',
    'env.java.opts.all',
    'pipeline.classpaths',
    'hive.aux.jars.path',
  ].map((setting) => ({ ...SPARK, conf: { [setting]: INPUT } })),
  command(INPUT),
  command('bash', INPUT),
])('never lets input choose the code of %j', (job) => {
  expect(onCluster(job)).toEqual([expect.stringContaining('must never choose the code')]);
});

it.each<object>([
  { ...SPARK, entryPoint: 'local:///usr/lib/a.jar', archives: 's3://${bucket}/env.tar.gz#env', deployMode: 'cluster' },
  { ...SPARK, args: ['select \'x\' as "y"', 'a,b,c', INPUT] },
  { ...SPARK, conf: { 'spark.sql.files.maxPartitionBytes': INPUT, 'spark.executorEnv.DAY': INPUT } },
  { kind: 'command', entryPoint: 'scripts/load.sh', args: [`${INPUT} and more`] },
  command('bash', '-c', 'echo "$1" ${run.id}', 'bash', INPUT),
  command('flink', 'run', 'a.jar', '-d'),
  DISTRIBUTION,
  KEDRO,
])('accepts the job %j', (job) => {
  expect(onCluster(job)).toEqual([]);
});

it.each<[object, RegExp]>([
  [{ job: FLINK }, /Flink cannot run on EMR Serverless/],
  [{ job: command('ls') }, /command cannot run on EMR Serverless/],
  [{ job: DISTRIBUTION }, /fat jar/],
  [{ job: { ...SPARK, deployMode: 'client' } }, /no deploy modes/],
  [{ job: undefined, steps: [SPARK, HIVE] }, /^steps\[1\]\.kind: .*either Hive or Spark/],
  [{ job: STREAM, timeout: '1h' }, /^timeout: .*no timeout/],
  [{ job: STREAM, target: { ...SERVERLESS, release: '7.0' } }, /emr-7\.1\.0 or later/],
  [{ job: undefined, steps: [SPARK, STREAM] }, /one of several steps/],
])('refuses %j on EMR Serverless', (pipeline, problem) => {
  expect(problemsIn(definitionWith(pipeline))).toEqual([expect.stringMatching(problem)]);
});
