import { expect, it } from 'vitest';
import { sampleKey } from '../../cli/plan/sample-key.ts';
import { ratings, TARGETS } from '../simulation/definitions.ts';
import { dropjar, folderWith } from './command.ts';

async function plan(pipeline: object, ...args: string[]) {
  const cwd = folderWith({ 'pipelines.yml': JSON.stringify({ version: 1, ...ratings(pipeline) }) });
  const { code, stdout } = await dropjar(['plan', 'ratings', '--json', ...args], { cwd });
  return { code, ...JSON.parse(stdout) };
}

it.each([
  ['serverless', ['emr-serverless CreateApplication', 'emr-serverless StartJobRun']],
  ['cluster', ['emr AddJobFlowSteps']],
  ['transient', ['emr RunJobFlow', 'emr AddJobFlowSteps']],
  ['catalog', ['servicecatalog ProvisionProduct', 'emr AddJobFlowSteps']],
])('lists the staging, and then the requests for a %s target', async (kind, expected) => {
  const { requests } = await plan({ target: TARGETS[kind] });
  expect(requests.map(({ service, operation }) => `${service} ${operation}`)).toEqual(['s3 CopyObject', ...expected]);
});

it('passes the upload and a parameter to the job as they are', async () => {
  const job = { kind: 'spark', args: ['${trigger.key}', '${params.day}'] };
  const args = ['--upload', 'jars/ratings-a b.jar', '--param', 'day=a=${bucket}'];
  const { requests } = await plan({ job, params: { day: 'today' } }, ...args);
  expect(requests.at(-1).input.jobDriver.sparkSubmit.entryPointArguments).toEqual([
    'jars/ratings-a b.jar',
    'a=${bucket}',
  ]);
});

it('stages a library that two steps share once', async () => {
  const step = { kind: 'spark', jars: ['lib/shared.jar'] };
  const { requests } = await plan({ steps: [step, step] });
  expect(requests.filter(({ input }) => input.CopySource?.endsWith('shared.jar'))).toHaveLength(1);
});

it('refuses an upload that would start no run', async () => {
  const { code, error } = await plan({}, '--upload', 'jars/clicks.jar');
  expect(code).toBe(2);
  expect(error.message).toContain('jars/ratings-*.jar');
});

it('gives the cause and the advice when AWS would refuse the request', async () => {
  const pipeline = { job: { kind: 'spark', args: ['${params.long}'] }, params: { long: 'x' }, target: TARGETS.cluster };
  const { code, error } = await plan(pipeline, '--param', `long=${'x'.repeat(11_000)}`);
  expect(code).toBe(2);
  expect(error).toMatchObject({ message: expect.stringContaining('limit'), advice: expect.stringContaining('S3') });
});

it.each([
  ['jars/ratings-*.jar', 'jars/ratings-example.jar'],
  ['**/build/*.{jar,py}', 'build/example.jar'],
  ['jars/**', 'jars/example'],
  ['v?/[a-c][[:digit:]]-{1..3}.jar', 'v0/a0-1.jar'],
  ['{a,{b,c}}/(x|y).py', 'a/x.py'],
  ['jars/exact.jar', 'jars/exact.jar'],
])('makes a key from %s', (pattern, key) => {
  expect(sampleKey(pattern)).toBe(key);
});
