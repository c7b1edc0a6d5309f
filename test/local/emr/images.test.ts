import { describe, expect, it } from 'vitest';
import { ServerlessAccount } from './serverless-account.ts';

const imageUri = '000000000000.dkr.ecr.us-east-1.amazonaws.com/job:latest';

function withImage(releaseLabel: string, applicationLevelDigestResolution?: boolean): Promise<ServerlessAccount> {
  const aws = new ServerlessAccount();
  aws.images.set(imageUri, 'sha256:old');
  return aws.withApplication({ releaseLabel, imageConfiguration: { imageUri, applicationLevelDigestResolution } });
}

describe('a custom image', () => {
  it.each([
    ['emr-7.13.0', undefined, 'sha256:old'],
    ['emr-7.13.0', false, 'sha256:new'],
    ['emr-7.14.0', undefined, 'sha256:new'],
    ['emr-7.14.0', true, 'sha256:old'],
  ])('pushed again under %s, with pinning %s, runs as %s', async (release, pinning, digest) => {
    const aws = await withImage(release, pinning);
    await aws.start();
    aws.images.set(imageUri, 'sha256:new');
    expect((await aws.jobRun(await aws.run()))?.imageConfiguration?.resolvedImageDigest).toBe(digest);
  });

  it('is resolved at each start of the application, and not before the first', async () => {
    const aws = await withImage('emr-7.13.0');
    expect((await aws.application())?.imageConfiguration).toEqual({ imageUri });
    await aws.start();
    await aws.stop();
    await aws.clock.advance();
    aws.images.set(imageUri, 'sha256:new');
    await aws.start();
    expect((await aws.application())?.imageConfiguration?.resolvedImageDigest).toBe('sha256:new');
  });

  it('must exist when the application is made', async () => {
    await expect(new ServerlessAccount().withApplication({ imageConfiguration: { imageUri } })).rejects.toThrow(
      'does not exist',
    );
  });

  it('fails the waiting job when it is gone by the start', async () => {
    const aws = await withImage('emr-7.13.0');
    aws.images.clear();
    expect(await aws.jobRun(await aws.run())).toMatchObject({
      state: 'FAILED',
      stateDetails: expect.stringContaining(imageUri),
    });
  });
});
