import { describe, expect, it } from 'vitest';
import { deployedOn, jobsOf, mostAtOnce, startJob } from './scenario.ts';
import { borrowing, startTheirJob } from './strangers.ts';

const image = '123456789012.dkr.ecr.us-east-1.amazonaws.com/jobs:latest';
const [OLD, NEW] = ['a', 'b'].map((letter) => `sha256:${letter.repeat(64)}`);

async function owning(options, target) {
  const aws = await deployedOn('serverless', { target: { image, keepWarm: '6h', ...target } }, options);
  aws.world.ecr.push(image, OLD);
  return aws;
}

const borrowed = (options) =>
  borrowing({ imageConfiguration: { imageUri: image } }, { target: { image, keepWarm: '6h' } }, options);

describe.each([
  ['own', owning],
  ['borrowed', borrowed],
])('the image of a started %s application', (_, deploy) => {
  it('is in the run record, and causes no restart while its tag stays', async () => {
    const aws = await deploy();
    await aws.run();
    expect(await aws.run('jars/ratings-2.jar')).toMatchObject({ status: 'SUCCEEDED', imageDigest: OLD });
    expect(aws.callsTo('StopApplication')).toEqual([]);
  });

  it('is the newly pushed one in the next run', async () => {
    const aws = await deploy();
    await aws.run();
    aws.world.ecr.push(image, NEW);
    await aws.run('jars/ratings-2.jar');
    expect(jobsOf(aws).map(({ imageDigest }) => imageDigest)).toEqual([OLD, NEW]);
    expect(aws.runs.map(({ imageDigest }) => imageDigest)).toEqual([OLD, NEW]);
  });

  it.each([
    ['our own', startJob],
    ["someone else's", async (aws) => [await aws.run(), await startTheirJob(aws)]],
  ])('is renewed only once %s job has ended', async (_, occupy) => {
    const aws = await deploy({ job: { seconds: 3_600 } });
    await occupy(aws);
    aws.world.ecr.push(image, NEW);
    expect(await aws.run('jars/ratings-2.jar')).toMatchObject({ status: 'SUCCEEDED', imageDigest: NEW });
    expect(new Set(jobsOf(aws).map(({ state }) => state))).toEqual(new Set(['SUCCESS']));
    expect(mostAtOnce(aws)).toBe(1);
  });
});

it('needs no restart on a release that resolves the tag for each job', async () => {
  const aws = await owning({}, { release: 'emr-7.14.0' });
  await aws.run();
  aws.world.ecr.push(image, NEW);
  expect((await aws.run('jars/ratings-2.jar')).imageDigest).toBe(NEW);
  expect(aws.callsTo('StopApplication')).toEqual([]);
});

it('fails the run, naming the image, when it was never pushed', async () => {
  const aws = await deployedOn('serverless', { target: { image } });
  expect(await aws.run()).toMatchObject({ status: 'FAILED', attempts: 1, reason: expect.stringContaining(image) });
});

it('refuses a borrowed application that carries another image', async () => {
  const aws = await borrowing({}, { target: { image } });
  expect(await aws.run()).toMatchObject({ status: 'FAILED', reason: expect.stringContaining(image) });
  expect(jobsOf(aws)).toEqual([]);
});
