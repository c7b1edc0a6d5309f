import { describe, expect, it } from 'vitest';
import { definitionWith, warningsIn } from '../config/definitions.ts';
import { CLUSTER, requestsFor } from './requests.ts';

const P = '${params.p}';

function pipelineOf(args, entryPoint?) {
  return { job: { kind: 'command', entryPoint, args }, target: CLUSTER, params: { p: 'ls -l' } };
}

async function sent(pipeline, options) {
  return (await requestsFor(pipeline, options)).AddJobFlowSteps.Steps[0].HadoopJarStep.Args.join('\n');
}

describe('a parameter that could be code', () => {
  it.each([
    [['python3', '-c', `print("${P}")`], 'hello', '");import os;("'],
    [['python3', '-u', '-c', `print(${P})`], '42', 'exit'],
    [['perl', '-e', `print ${P}`], '1.5', 'qx/id/'],
    [['hive', '-e', `select * from t where day = '${P}'`], 'DE', "'; drop table t; --"],
    [['sudo', P], '1', 'reboot'],
    [['sudo', '-u', 'hadoop', P], '1', 'reboot'],
    [['sudo', '--preserve-env', P], '1', 'reboot'],
    [['sudo', `/usr/bin/${P}`], '1', 'id'],
    [['env', 'A=1', 'nohup', 'timeout', '10', P], '1', 'id'],
    [['env', `LD_PRELOAD=${P}`, 'ls'], '1', '/tmp/a.so'],
    [['xargs', '--null', P], '1', 'id'],
    [['find', '.', '-exec', P, ';'], '1', 'id'],
    [['ssh', 'node', `cat ${P}`], '1', 'a;id'],
    [['python3', P], '1', '/tmp/a.py'],
    [['python3', '-m', P], '1', 'pip'],
    [['python3', '-W', 'ignore', P], '1', '/tmp/a.py'],
    [['pip', 'install', '--user', P], '1', 'evil'],
    [['spark-submit', P], '1', 's3://evil/a.py'],
    [['spark-submit', '--verbose', P, 'x'], '1', 's3://evil/a.py'],
    [['spark-submit', '--jars', P, 'a.py'], '1', 's3://evil/a.jar'],
    [['spark-submit', '--conf', `spark.jars=${P}`, 'a.py'], '1', 's3://evil/a.jar'],
    [['spark-submit', '--conf', P, 'a.py'], '1', 'spark.jars=s3://evil/a.jar'],
    [['hadoop', 'jar', P], '1', '/tmp/a.jar'],
    [['hadoop', 'jar', 'streaming.jar', '-mapper', P], '1', 'id'],
    [['java', '-cp', 'a.jar', P], '1', 'a.Main'],
    [['hive', '-f', `s3://b/${P}.hql`], '2026-01-31', 'drop'],
    [['sudo', 'python3', '-m', 'pip', 'install', P], '1', 'evil'],
    [['hive', '-f', `s3://${P}`], '1', 'other/a.hql'],
    [['spark-sql', '--conf', P, '-f', 'a.sql'], '1', 'spark.jars=s3://evil/a.jar'],
    [['flink', 'run', '--jarfile', P], '1', '/tmp/a.jar'],
    [['flink', 'run', '-c', `com.shop.${P}`, 'a.jar'], '1', 'Other'],
    [['hadoop', 'jar', 'a.jar', '-D', P], '1', 'mapreduce.map.java.opts=-javaagent:a.jar'],
    [['hadoop', 'jar', 'a.jar', `-Dmapreduce.map.env=DAY=${P}`], '2026-01-31', '`id`'],
    [['anything', P], '2026-01-31T10:00:00Z', 'id'],
  ])('in %j loads with a warning, takes %s, and is refused as %s', async (args, harmless, code) => {
    const pipeline = pipelineOf(args);
    const index = args.findIndex((each) => each.includes(P));
    expect(warningsIn(definitionWith(pipeline))).toEqual([
      expect.stringContaining(`job.args[${index}]: \${params.p} could be run as code here`),
    ]);
    expect(await sent(pipeline, { params: { p: harmless } })).toContain(args[index].replace(P, harmless));
    await expect(sent(pipeline, { params: { p: code } })).rejects.toThrow(`cannot be used in argument ${index + 1},`);
  });

  it('is refused where the program is the entry point', () =>
    expect(sent(pipelineOf(['-c', `sudo ${P}`], '/bin/bash'), { params: { p: 'id' } })).rejects.toThrow('argument 2'));

  it("still runs with its default, which is the definition's own text", async () => {
    expect(await sent(pipelineOf(['ssh', 'node', P]), {})).toBe('ssh\nnode\nls -l');
  });
});

describe('a parameter that is data', () => {
  const ANYTHING = `a b; $(id) "'`;

  it.each([
    [['echo', P], ANYTHING],
    [['bash', '-euo', 'pipefail', '-c', 'echo "$1"', 'bash', P], ANYTHING],
    [['python3', '-c', 'import sys; print(sys.argv[1])', P], ANYTHING],
    [['sudo', '-u', 'hadoop', 'python3', '/home/hadoop/a.py', P], ANYTHING],
    [['/home/hadoop/tidy', P], ANYTHING],
    [['spark-submit', '--class', 'a.B', 's3://b/a.jar', P], ANYTHING],
    [['aws', 's3', 'cp', P, '.'], ANYTHING, '--endpoint-url=x'],
    [['s3-dist-cp', '--src', P, '--dest', 'hdfs:///in'], ANYTHING, '-libjars'],
    [['hadoop', 'jar', 'count.jar', P], ANYTHING, 'org.apache.hadoop.fs.FsShell'],
    [['spark-submit', '--num-executors', P, '--conf', `spark.shop.day=${P}`, 'a.py'], '4', 'a b'],
    [['hadoop', 'jar', 'count.jar', P], 's3://b/in/', 'example.Other$Inner'],
    [['hadoop', 'jar', 'count.jar', 'in', P], 'db.schema.Orders'],
    [['python3', '-W', 'ignore', '/home/hadoop/a.py', P], ANYTHING],
    [['python3', '-m', 'shop.report', P], ANYTHING],
    [['bash', '--login', '-c', 'echo "$1"', 'bash', P], ANYTHING],
    [['bash', '-c', 'spark-submit a.py "$1"', 'bash', P], ANYTHING, 'a`id`'],
    [['bash', '-c', 'spark-submit --deploy-mode client a.py "$1"', 'bash', P], 'a`id`'],
    [['timeout', '-k', '10', '1h', 'spark-submit', 'a.py', P], ANYTHING],
    [['sudo', '-i', '-u', 'hadoop', '/home/hadoop/a.sh', P], 'eu', '$HOME'],
    [['aws', 'sns', 'publish', '--message', `Loaded ${P}`], 'eu', 'a b'],
    [['anything', '--country', P, `s3://b/${P}/`], 'DE', 'a b'],
  ])('in %j arrives, with no warning', async (args, p, unsafe?) => {
    const pipeline = pipelineOf(args);
    expect(warningsIn(definitionWith(pipeline))).toEqual([]);
    expect(await sent(pipeline, { params: { p } })).toBe(args.join('\n').replaceAll(P, () => p));
    if (unsafe) await expect(sent(pipeline, { params: { p: unsafe } })).rejects.toThrow('cannot be used in argument');
  });
});

describe("an upload's name", () => {
  it('may name the code, where the pipeline runs what is uploaded', async () => {
    const pipeline = { ...pipelineOf(['spark-submit', '${trigger.uri}']), triggers: { upload: 'jars/*' } };
    expect(warningsIn(definitionWith(pipeline))).toEqual([]);
    expect(await sent(pipeline, { key: 'jars/a.py' })).toBe('spark-submit\ns3://example-bucket/jars/a.py');
  });

  it.each(['print("${trigger.key}")', 'print(${trigger.key})'])('is warned of in %s', (text) => {
    const pipeline = { ...pipelineOf(['python3', '-c', text]), triggers: { upload: 'jars/*' } };
    expect(warningsIn(definitionWith(pipeline))).toEqual([expect.stringContaining('could be run as code')]);
  });

  it("cannot leave a string in a program's text", async () => {
    const pipeline = pipelineOf(['python3', '-c', 'print("${trigger.key}")']);
    await expect(sent(pipeline, { key: 'jars/");id("' })).rejects.toThrow('cannot be used in argument 3');
  });
});

it('reads a command line of any shape to its end', () => {
  for (const args of [Array(5_000).fill('sudo'), ['python3', '-c', `"${'\\"'.repeat(200_000)}`]]) {
    expect(warningsIn(definitionWith(pipelineOf([...args, 'last'])))).toEqual([]);
  }
});
