import { describe, expect, it } from 'vitest';
import { ratings, TARGETS } from '../simulation/definitions.ts';
import { HOUR, MINUTE, Simulation } from '../simulation/simulate.ts';
import {
  argumentsOf,
  codeRunBy,
  delivering,
  deployedOn,
  entryPointOf,
  inTurn,
  jobsOf,
  KINDS,
  place,
  spark,
  statusesOf,
  workOf,
} from './scenario.ts';

const NIGHTLY = { upload: 'jars/ratings-*.jar', schedule: { cron: '30 0 * * ? *', timezone: 'Europe/Berlin' } };

describe.each(KINDS)('on the %s target', (kind) => {
  it.each([
    ['schedule', (aws) => aws.fire('ratings')],
    ['manual', (aws) => aws.start({ pipeline: 'ratings' })],
  ])('a %s start runs the newest matching upload', async (trigger, start) => {
    const aws = await deployedOn(kind, { triggers: NIGHTLY });
    for (const key of ['jars/ratings-9.jar', 'jars/ratings-1.jar', 'jars/other.jar']) await place(aws, key);
    start(aws);
    expect(await aws.finish()).toMatchObject([{ status: 'SUCCEEDED', trigger: { kind: trigger } }]);
    expect(codeRunBy(aws)).toEqual(['the code in jars/ratings-1.jar']);
  });

  it.each(['jars/my app+1=x.jar', 'jars/a+b %41.jar', 'jars/größe?#&.jar'])(
    'the upload %s runs that object',
    async (key) => {
      const aws = await deployedOn(kind, { triggers: { upload: 'jars/*.jar' } });
      expect(await aws.run(key)).toMatchObject({ status: 'SUCCEEDED', artifact: key });
      expect(codeRunBy(aws)).toEqual([`the code in ${key}`]);
      expect(entryPointOf(workOf(aws)[0])).toMatch(/^[\w:/.-]+$/);
    },
  );
});

describe('an upload', () => {
  it('in several parts starts a run', async () => {
    const aws = await deployedOn('serverless');
    aws.bucket.put('jars/ratings-1.jar', 'large', { etag: 'abc-3' }, 'CompleteMultipartUpload');
    expect(statusesOf(await aws.finish())).toEqual(['SUCCEEDED']);
  });

  it('to an existing bucket without versions starts one run, however often its event comes', async () => {
    const aws = await deployedOn('serverless', {}, { top: { storage: { bucket: 'my-own' } } });
    delivering(aws, 'aws.s3', () => [100, MINUTE]);
    await aws.run();
    expect(statusesOf(aws.runs)).toEqual(['SUCCEEDED']);
    expect(entryPointOf(workOf(aws)[0])).toMatch(/^s3:\/\/my-own\/staging\//);
  });

  it('that matches no pattern starts nothing', async () => {
    const aws = await deployedOn('serverless');
    for (const key of ['jars/ratings-1.jar.sha1', 'jars/old/ratings-1.jar', 'jars/Ratings-1.jar']) aws.upload(key);
    expect(await aws.finish()).toEqual([]);
  });

  it('starts every pipeline that it matches', async () => {
    const { ratings: one } = ratings().pipelines;
    const aws = new Simulation({ pipelines: { one, two: one, other: { ...one, triggers: { upload: 'other/*' } } } });
    await aws.run();
    expect(aws.runs.map(({ pipeline }) => pipeline).sort()).toEqual(['one', 'two']);
  });

  it('is never one of the staged files, logs or output, even for a pattern that matches everything', async () => {
    const aws = await deployedOn('serverless', { triggers: { upload: '**' } }, { job: { logs: { stderr: 'done' } } });
    for (const key of ['output/part-0.jar', 'output_$folder$']) aws.upload(key);
    await aws.run();
    await aws.wait(10 * MINUTE);
    expect(aws.runs).toMatchObject([{ artifact: 'jars/ratings-1.jar' }]);
  });
});

describe('a schedule', () => {
  it('starts one run for each scheduled time, however often it is delivered', async () => {
    const aws = await deployedOn('serverless', { triggers: NIGHTLY });
    await place(aws, 'jars/ratings-1.jar');
    const now = aws.world.loop.now();
    for (const time of [now, now, now - 24 * HOUR]) aws.fire('ratings', time);
    await aws.finish();
    aws.fire('ratings', now);
    expect(statusesOf(await aws.finish())).toEqual(['SUCCEEDED', 'SUCCEEDED']);
  });

  it('gives the date in its own time zone', async () => {
    const aws = await deployedOn('serverless', { triggers: NIGHTLY, job: spark({ args: ['${trigger.date}'] }) });
    await place(aws, 'jars/ratings-1.jar');
    aws.fire('ratings', Date.parse('2026-01-30T23:30:00Z'));
    await aws.finish();
    expect(argumentsOf(workOf(aws)[0])).toEqual(['2026-01-31']);
  });

  it('fails before anything is started when nothing has been uploaded', async () => {
    const aws = await deployedOn('transient', { triggers: NIGHTLY });
    aws.fire('ratings');
    expect(await aws.finish()).toMatchObject([
      { status: 'FAILED', reason: expect.stringContaining('jars/ratings-*.jar') },
    ]);
    expect(aws.emr.clusters()).toEqual([]);
  });
});

describe('a pipeline that comes after another', () => {
  const report = {
    triggers: { after: 'ratings' },
    job: spark({ entryPoint: 'report.jar' }),
    target: TARGETS.serverless,
  };

  it.each([
    [0, ['ratings', 'report']],
    [1, ['ratings']],
  ])('when that exits %i, gives the runs %j, though the event is repeated', async (code, pipelines) => {
    const aws = new Simulation({ pipelines: { ...ratings().pipelines, report } }, { job: inTurn({ code }) });
    delivering(aws, 'dropjar', () => [100, 200, 20 * MINUTE]);
    aws.upload('report.jar');
    await aws.run();
    await aws.wait(HOUR);
    expect(aws.runs.map(({ pipeline }) => pipeline)).toEqual(pipelines);
    expect(jobsOf(aws)).toHaveLength(pipelines.length);
  });
});
