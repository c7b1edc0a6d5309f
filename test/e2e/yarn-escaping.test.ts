import { execFile, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import * as fc from 'fast-check';
import { afterAll, expect, it, onTestFinished } from 'vitest';
import { installHadoop, installSpark } from '../../local/tools/index.ts';
import { requireJava } from '../../local/tools/prerequisites.ts';
import { startYarn } from '../../local/yarn/start.ts';
import { CLUSTER, requestsFor } from '../requests/requests.ts';

const SEED = Number(process.env.DROPJAR_SEED ?? 20_260_101);
const run = promisify(execFile);
const folder = mkdtempSync(join(tmpdir(), 'dropjar-escaping-'));
afterAll(() => rmSync(folder, { recursive: true }));

const ASCII = Array.from({ length: 127 }, (_, index) => String.fromCharCode(index + 1));
const TRAPS = [
  ...['`', '\\', '\\\\', '$', '"', "'", '{', '}', '<', '>', ' ', '\n', '\r', '!', '*', '~', '#', ';', '&'],
  ...[
    '$(echo)',
    '${HOME}',
    '$HOME',
    '{{HOME}}',
    '<CPS>',
    '<LOG_DIR>',
    '<ADD_OPENS>',
    'CPS',
    '--arg',
    'é',
    '名',
    '😀',
    '\u2028',
  ],
];
const text = fc
  .array(fc.oneof(fc.constantFrom(...TRAPS), fc.constantFrom(...ASCII)), { maxLength: 5 })
  .map((parts) => parts.join(''));

const JOBS = {
  argument: { args: ['${params.p}'] },
  variable: { conf: { 'spark.yarn.appMasterEnv.VALUE': '${params.p}' } },
  setting: { conf: { 'spark.shop.value': '${params.p}' } },
};

function stepFor(fields, params) {
  const job = { kind: 'spark', deployMode: 'cluster', ...fields };
  const declared = Object.fromEntries(Object.keys(params).map((name) => [name, 'default']));
  return requestsFor({ job, params: declared, target: CLUSTER }, { params });
}

/** The values that dropjar lets through to that place. */
async function accepted(place, values) {
  const passed = [];
  for (const p of values) {
    await stepFor(JOBS[place], { p }).then(
      () => passed.push(p),
      (error) => expect(error.name).toBe('RunFailure'),
    );
  }
  return passed;
}

/** What each value has become once Spark's and YARN's own classes have made a launch script of it, and bash has run that. */
async function throughLaunchScripts(place, values) {
  const [hadoop, spark] = [await installHadoop(console.error), await installSpark(console.error)];
  const scripts = mkdtempSync(join(folder, 'scripts-'));
  const cases = values.map((value) => `${place} ${Buffer.from(value).toString('base64')}\n`);
  writeFileSync(join(scripts, 'cases'), cases.join(''));
  const classPath = [hadoop.jars, spark.jars].map((each) => join(each, '*')).join(delimiter);
  const source = join(import.meta.dirname, 'yarn-escaping/WriteLaunchScripts.java');
  await run(await requireJava(), ['-Dfile.encoding=UTF-8', '-cp', classPath, source, join(scripts, 'cases'), scripts]);
  // With no PATH, a value that does break out finds no program to run.
  const options = { cwd: scripts, env: { PATH: scripts, HOME: scripts, LC_ALL: 'C.UTF-8' }, encoding: 'utf8' };
  return values.map((_, index) => spawnSync('/bin/bash', [`${index}.sh`], options).stdout.slice(1, -1));
}

it.each([
  ['argument', ['`echo`', '\\$(echo)', '\\\\', '{{HOME}}', '}}', '<CPS>', '<LOG_DIR>', '<ADD_OPENS>']],
  ['variable', ['`echo`', '$(echo)', '$HOME', 'a"b"', '{{HOME}}', '<CPS>']],
])("lets through no %s that YARN's launch script would change", async (place, knownToChange) => {
  const values = [...new Set([...ASCII, ...(await fc.sample(text, { seed: SEED, numRuns: 3_000 }))])];
  const passed = await accepted(place, values);
  const arrived = await throughLaunchScripts(place, [...knownToChange, ...passed]);

  expect(knownToChange.filter((value, index) => arrived[index] === value)).toEqual([]);
  expect(await accepted(place, knownToChange)).toEqual([]);
  expect(arrived.slice(knownToChange.length)).toEqual(passed);
  expect(passed.length).toBeGreaterThan(values.length / 5);
});

it('gives a driver on real YARN every argument, variable and setting that it let through', async () => {
  const samples = await fc.sample(text, { seed: SEED + 1, numRuns: 600 });
  const [args, variables, settings] = await Promise.all(
    Object.keys(JOBS).map(async (place) => (await accepted(place, samples)).slice(0, 100)),
  );
  const named = (prefix, values) => values.map((value, index) => [`${prefix}${index}`, value]);
  const inEach = (prefix, values, keyOf) => named(prefix, values).map(([name]) => [keyOf(name), `\${params.${name}}`]);
  const output = join(folder, 'received.json');
  const { AddJobFlowSteps } = await stepFor(
    {
      entryPoint: join(import.meta.dirname, 'yarn-escaping/received.py'),
      args: [output, ...named('a', args).map(([name]) => `\${params.${name}}`)],
      conf: Object.fromEntries([
        ...inEach('V', variables, (name) => `spark.yarn.appMasterEnv.${name}`),
        ...inEach('s', settings, (name) => `spark.shop.${name}`),
      ]),
    },
    Object.fromEntries([...named('a', args), ...named('V', variables), ...named('s', settings)]),
  );

  const spark = await installSpark(console.error);
  const yarn = await startYarn({ folder: join(folder, 'yarn'), progress: () => {} });
  onTestFinished(() => yarn.stop());
  const defaults = {
    'spark.master': 'yarn',
    'spark.yarn.jars': `local:${spark.jars}/*`,
    'spark.yarn.stagingDir': yarn.staging,
    'spark.yarn.am.waitTime': '600s',
    'spark.pyspark.python': spark.python,
    'spark.ui.enabled': false,
    'spark.executor.instances': 1,
  };
  writeFileSync(
    join(folder, 'spark-defaults.conf'),
    Object.entries(defaults)
      .map((pair) => `${pair.join(' ')}\n`)
      .join(''),
  );
  const [program, ...stepArgs] = AddJobFlowSteps.Steps[0].HadoopJarStep.Args;
  const env = {
    SPARK_HOME: spark.home,
    SPARK_CONF_DIR: folder,
    HADOOP_CONF_DIR: yarn.conf,
    SPARK_LOCAL_IP: '127.0.0.1',
  };
  await run(join(spark.home, 'bin', program), stepArgs, { env: { ...process.env, ...env, LC_ALL: 'C.UTF-8' } });

  const received = JSON.parse(readFileSync(output, 'utf8'));
  expect(received.arguments).toEqual(args);
  expect(named('V', variables).map(([name]) => received.variables[name])).toEqual(variables);
  expect(named('s', settings).map(([name]) => received.settings[`spark.shop.${name}`])).toEqual(settings);
});
