import { describe, expect, it } from 'vitest';
import { lastError } from '../../local/runner/last-error.ts';
import { localRunArguments } from '../../local/runner/programs/flink-arguments.ts';
import { parseCommandLine, splitParameters } from '../../local/runner/spark/command-line.ts';
import { requestedEnvironment } from '../../local/runner/spark/settings.ts';

describe('spark-submit', () => {
  it.each([
    ['  --class\tA \n --verbose ', ['--class', 'A', '--verbose']],
    ['--conf k="a  b" --name ""', ['--conf', 'k=a  b', '--name', '']],
    ["--conf 'k=a b'", ['--conf', "'k=a", "b'"]],
    ['a\\ b $(c) "d', ['a\\', 'b', '$(c)', '"d']],
  ])('splits the parameters %j', (parameters, words) => {
    expect(splitParameters(parameters)).toEqual(words);
  });

  it('leaves what follows the entry point to the job', () => {
    expect(
      parseCommandLine(['--verbose', '--conf=k=old', '-c', 'k=a=b', '--name=n', 'job.jar', '--conf', 'x']),
    ).toEqual({
      options: new Map([
        ['--verbose', undefined],
        ['--name', 'n'],
      ]),
      conf: new Map([['k', 'a=b']]),
      application: ['job.jar', '--conf', 'x'],
    });
  });

  it('refuses a setting with no value', () => {
    expect(() => parseCommandLine(['--conf', 'k', 'job.jar'])).toThrow("Spark config without '=': k");
  });

  it("gives a job the driver's variables over the executors', and keeps this machine's Java", () => {
    const conf = new Map([
      ['spark.emr-serverless.driverEnv.A', 'driver'],
      ['spark.emr-serverless.driverEnv.JAVA_HOME', '/usr/lib/jvm/corretto'],
      ['spark.executorEnv.A', 'executor'],
      ['spark.executorEnv.B', 'executor'],
    ]);
    expect(requestedEnvironment(conf)).toEqual({ A: 'driver', B: 'executor' });
  });
});

it.each([
  [
    '-t yarn-per-job -sae -Dyarn.tags=t -Dmine=1 -p 16 -c A job.jar -d -p 16',
    '-sae -Dmine=1 -p 4 -c A job.jar -d -p 16',
  ],
  ['-m yarn-cluster -yn 4 -ys 4 -yD yarn.tags=t -yD mine=1 -p 2 job.jar', '-Dmine=1 -p 2 job.jar'],
  ['-d -D taskmanager.memory.process.size=8g job.jar', 'job.jar'],
])('runs `flink run %s` in one process', (onYarn, locally) => {
  expect(localRunArguments(onYarn.split(' ')).join(' ')).toBe(`run -t local ${locally}`);
});

it.each([
  [
    '',
    'Exception in thread "main" a.Exception: outer\n\tat a.B\nCaused by: a.b.IOException: root\n',
    'a.b.IOException: root',
  ],
  [
    '',
    'Error: Failed to load class Absent.\n25/01/01 INFO ShutdownHookManager: done',
    'Error: Failed to load class Absent.',
  ],
  ['Traceback (most recent call last):\n  File "a"\nKeyError: 1\n', 'a.SurvivedException: earlier', 'KeyError: 1'],
  ['no Error here', '', undefined],
])('finds the last exception in %j and %j', (stdout, stderr, expected) => {
  expect(lastError({ stdout, stderr })).toBe(expected);
});
