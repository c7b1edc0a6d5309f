import { describe, expect, it } from 'vitest';
import { TARGETS } from '../simulation/definitions.ts';
import { Simulation } from '../simulation/simulate.ts';
import {
  codeRunBy,
  definitionOn,
  deployedOn,
  entryPointOf,
  KINDS,
  spark,
  startJob,
  statusesOf,
  textAt,
  workOf,
} from './scenario.ts';

const KEY = 'arn:aws:kms:us-east-1:123456789012:key/11111111-2222-3333-4444-555555555555';
const UNVERSIONED = { top: { storage: { bucket: 'my-own' } } };

const GB = 1024 ** 3;

const zeros = (size) => ({ size, read: (start, end) => new Uint8Array(end - start) });
const copiesOf = (aws, name) => aws.callsTo('CopyObject').filter(({ input }) => input.Key.endsWith(name));

describe('the artifact', () => {
  it("is copied to the run's own folder, where a later upload cannot change it", async () => {
    const aws = await deployedOn('serverless');
    const { runId } = await startJob(aws);
    aws.upload('jars/ratings-1.jar', 'newer');
    await aws.finish();
    expect(entryPointOf(workOf(aws)[0])).toContain(`/staging/runs/ratings/${runId}/`);
    expect(codeRunBy(aws)).toEqual(['the code in jars/ratings-1.jar', 'newer']);
  });

  it('is the version that fired the run, even if it was overwritten at once', async () => {
    const aws = await deployedOn('serverless');
    for (const content of ['first', 'second']) aws.upload('jars/ratings-1.jar', content);
    await aws.finish();
    expect(codeRunBy(aws).sort()).toEqual(['first', 'second']);
  });

  it('runs once, as the newer content, when a bucket without versions has lost the older', async () => {
    const aws = await deployedOn('serverless', {}, UNVERSIONED);
    for (const content of ['first', 'second']) aws.upload('jars/ratings-1.jar', content);
    const runs = await aws.finish();
    expect(runs.find(({ status }) => status === 'SKIPPED').reason).toContain('overwritten');
    expect(codeRunBy(aws)).toEqual(['second']);
  });

  it.each(KINDS)('fails the run before anything is started on the %s target when it is empty', async (kind) => {
    const aws = await deployedOn(kind);
    aws.upload('jars/ratings-1.jar', '');
    expect(await aws.finish()).toMatchObject([{ status: 'FAILED', reason: expect.stringContaining('is empty') }]);
    expect(aws.world.calls.filter(({ role, service }) => role && /^(emr|servicecatalog)/.test(service))).toEqual([]);
  });

  it('fails the run as missing input when it is deleted before it is staged', async () => {
    const aws = await deployedOn('serverless', {}, UNVERSIONED);
    aws.upload('jars/ratings-1.jar');
    aws.bucket.delete('jars/ratings-1.jar');
    expect(await aws.finish()).toMatchObject([{ status: 'FAILED', diagnosis: { kind: 'missing-input' } }]);
  });

  it.each([
    ['SSE-S3', undefined, 'AES256'],
    ['SSE-KMS', KEY, 'aws:kms'],
  ])('is staged under %s', async (_, kmsKey, ServerSideEncryption) => {
    const aws = await deployedOn('serverless', {}, { top: { storage: { kmsKey } } });
    expect((await aws.run()).status).toBe('SUCCEEDED');
    const [{ input }] = copiesOf(aws, 'artifact.jar');
    expect(input).toMatchObject({ ServerSideEncryption });
    expect(aws.bucket.find(input.Key).kmsKey).toBe(kmsKey);
  });

  it('is staged at the largest size allowed, in one go', async () => {
    const aws = await deployedOn('serverless');
    aws.bucket.put('jars/ratings-1.jar', zeros(5 * GB));
    expect(await aws.finish()).toMatchObject([{ status: 'SUCCEEDED' }]);
    expect(copiesOf(aws, 'artifact.jar')).toHaveLength(1);
  });

  it('fails the run, naming the limit, when it is a byte larger', async () => {
    const aws = await deployedOn('serverless');
    aws.bucket.put('jars/ratings-1.jar', zeros(5 * GB + 1));
    expect(await aws.finish()).toMatchObject([{ status: 'FAILED', reason: expect.stringContaining('5 GB') }]);
  });

  it('is staged without its annotations, which the stack may not read', async () => {
    const aws = await deployedOn('serverless');
    aws.bucket.put('jars/ratings-1.jar', 'code', { isAnnotated: true });
    expect(await aws.finish()).toMatchObject([{ status: 'SUCCEEDED' }]);
  });

  it('can be staged in another bucket', async () => {
    const aws = await deployedOn('serverless', {}, { top: { storage: { staging: 's3://shared/stage/' } } });
    aws.world.s3.createBucket({ name: 'shared' });
    await aws.run();
    expect(entryPointOf(workOf(aws)[0])).toMatch(/^s3:\/\/shared\/stage\/runs\//);
    expect(codeRunBy(aws)).toEqual(['the code in jars/ratings-1.jar']);
  });

  it('is staged once S3 stops throttling', async () => {
    const aws = await deployedOn('serverless');
    aws.failing('CopyObject', 'throttle', 30);
    expect((await aws.run()).status).toBe('SUCCEEDED');
    expect(statusesOf(aws.executions)).toEqual(['SUCCEEDED']);
  });

  it('is staged apart by two stacks that get the same upload', async () => {
    const staged = new Set();
    for (const name of ['one-dev', 'other-dev']) {
      const aws = await deployedOn('serverless');
      aws.services.stack.name = name;
      aws.upload('jars/ratings-1.jar');
      await aws.until(() => aws.callsTo('CopyObject').length > 0);
      staged.add(aws.callsTo('CopyObject')[0].input.Key);
    }
    expect(staged.size).toBe(2);
  });
});

describe('an existing bucket', () => {
  async function runIn(spec, access = {}) {
    const aws = await deployedOn('serverless', {}, { top: { ...UNVERSIONED.top, access } });
    Object.assign(aws.bucket.spec, spec);
    const run = await aws.run();
    return { run, staged: aws.bucket.find(copiesOf(aws, 'artifact.jar')[0].input.Key) };
  }

  it('keeps its default encryption for staged files', async () => {
    const { run, staged } = await runIn({ kmsKey: KEY }, { kmsKeys: KEY });
    expect([run.status, staged.kmsKey]).toEqual(['SUCCEEDED', KEY]);
  });

  it('is asked for SSE-S3 when its policy demands that', async () => {
    expect((await runIn({ demands: 'AES256' })).run.status).toBe('SUCCEEDED');
  });

  it('fails the run as denied when its policy demands a key that the definition does not name', async () => {
    const { run } = await runIn({ demands: 'aws:kms' });
    expect(run).toMatchObject({ status: 'FAILED', diagnosis: { kind: 'access-denied' } });
  });
});

it('stages in a bucket of another Region, and reads the cause of a failure from logs there', async () => {
  const storage = { staging: 's3://far/staging/', logs: 's3://far/logs/' };
  const job = { code: 1, logs: { stderr: 'java.lang.ClassNotFoundException: example.Ratings' } };
  const aws = await deployedOn('serverless', { target: { region: 'eu-west-1' } }, { top: { storage }, job });
  aws.world.s3.createBucket({ name: 'far', region: 'eu-west-1' });
  expect((await aws.run()).diagnosis.kind).toBe('class-not-found');
  expect(codeRunBy(aws)).toEqual(['the code in jars/ratings-1.jar']);
  expect(aws.callsTo('GetObject').filter(({ outcome }) => outcome === 'ok')).not.toEqual([]);
});

it.each([
  [KEY, KEY.replace('key/1', 'key/9')],
  [undefined, KEY],
  [KEY, undefined],
])('stages shared files again when the key changes from %s to %s', async (before, after) => {
  const pipeline = { job: spark({ jars: 'lib/common.jar' }), target: { bootstrap: [{ name: 'hi', script: 'echo' }] } };
  const aws = await deployedOn('transient', pipeline, { top: { storage: { kmsKey: before } } });
  aws.upload('lib/common.jar');
  await aws.run();
  const access = { kmsKeys: before };
  await aws.redeploy(definitionOn('transient', pipeline, { storage: { kmsKey: after }, access }));
  await aws.run();
  const shared = JSON.stringify(aws.records.at(-1).plan).match(/staging\/libraries\/[^"]+/g);
  expect(shared.map((key) => aws.bucket.find(key).kmsKey)).toEqual([after, after]);
});

describe('a library', () => {
  const job = spark({ jars: ['lib/common.jar'] });
  const libraryOf = ({ work }) => /s3:\S+common\.jar/.exec(work.sparkSubmitParameters)[0];

  it.each([undefined, KEY])('is staged once for all runs and pipelines, with the key %s', async (kmsKey) => {
    const pipeline = (upload) => ({ triggers: { upload }, job, target: TARGETS.serverless });
    const aws = new Simulation({ storage: { kmsKey }, pipelines: { a: pipeline('a/*'), b: pipeline('b/*') } });
    aws.upload('lib/common.jar');
    for (const key of ['a/1.jar', 'a/2.jar', 'b/1.jar']) await aws.run(key);
    expect(copiesOf(aws, 'common.jar')).toHaveLength(1);
    expect(workOf(aws).map((each) => textAt(aws, libraryOf(each)))).toEqual(
      Array(3).fill('the code in lib/common.jar'),
    );
  });

  it('is staged again when it changes, beside the copy that earlier runs use', async () => {
    const aws = await deployedOn('serverless', { job });
    for (const content of ['old', 'new']) {
      aws.upload('lib/common.jar', content);
      await aws.run();
    }
    expect(workOf(aws).map((each) => textAt(aws, libraryOf(each)))).toEqual(['old', 'new']);
  });

  it('that is missing fails the run before anything is started', async () => {
    const aws = await deployedOn('transient', { job });
    expect(await aws.run()).toMatchObject({ status: 'FAILED', reason: expect.stringContaining('lib/common.jar') });
    expect(aws.emr.clusters()).toEqual([]);
  });
});
