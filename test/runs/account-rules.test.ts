import { describe, expect, it } from 'vitest';
import { definitionOn, deployedOn, KINDS } from './scenario.ts';

const tags = { team: 'data', cost: 'shared', batch: 'none' };

it.each(KINDS)('a run on %s succeeds with the roles under a path', async (kind) => {
  const aws = await deployedOn(kind, {}, { top: { iam: { path: '/data/platform/' } } });
  expect((await aws.run()).status).toBe('SUCCEEDED');
});

describe('top-level tags', () => {
  const pipeline = { tags: { cost: 'ratings', batch: '${trigger.kind}' } };
  const tagsSent = (aws, operation) => {
    const { tags, Tags } = aws.callsTo(operation)[0].input;
    return tags ?? Object.fromEntries(Tags.map(({ Key, Value }) => [Key, Value]));
  };

  it.each([
    ['serverless', 'StartJobRun'],
    ['transient', 'RunJobFlow'],
    ['catalog', 'ProvisionProduct'],
  ])("go on what a run makes on %s, beneath the pipeline's own", async (kind, operation) => {
    const aws = await deployedOn(kind, pipeline, { top: { tags } });
    await aws.run();
    expect(tagsSent(aws, operation)).toMatchObject({ team: 'data', cost: 'ratings', batch: 'upload' });
  });

  it('go on the application, which takes no value that differs from run to run', async () => {
    const aws = await deployedOn('serverless', pipeline, { top: { tags } });
    await aws.run();
    expect(tagsSent(aws, 'CreateApplication')).toMatchObject({ team: 'data', cost: 'ratings', batch: 'none' });
  });

  it('reach an application that was made without them, by replacing it once', async () => {
    const aws = await deployedOn('serverless');
    await aws.run();
    await aws.redeploy(definitionOn('serverless', {}, { tags }));
    await aws.run('jars/ratings-2.jar');
    expect((await aws.run('jars/ratings-3.jar')).status).toBe('SUCCEEDED');
    expect(aws.callsTo('CreateApplication').map(({ input }) => input.tags.team)).toEqual([undefined, 'data']);
    expect(aws.callsTo('DeleteApplication')).toHaveLength(1);
  });
});
