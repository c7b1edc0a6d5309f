import { describe, expect, it } from 'vitest';
import { drawUnverified, UNVERIFIED } from '../../../local/emr/index.ts';
import { ClusterAccount, step } from './cluster-account.ts';

describe('the stand-in', () => {
  it('kills all work and drops every timer when it closes', async () => {
    const aws = await new ClusterAccount().withCluster({ Steps: [step(), step()] });
    await aws.serverless.createApplication({ type: 'SPARK', releaseLabel: 'emr-7.13.0' });
    await aws.standIn.close();
    expect(aws.runner.started).toMatchObject([{ signals: ['SIGKILL'] }]);
    expect(aws.runner.discarded).toEqual([aws.clusterId]);
    expect(aws.clock.timers.size).toBe(0);
  });

  it('gives the same ids and events for the same clock and random numbers', async () => {
    const play = async (): Promise<unknown> => (await new ClusterAccount().withCluster({ Steps: [step()] })).events;
    expect(await play()).toEqual(await play());
  });

  it('can draw the last possibility of every unverified behaviour', () => {
    expect(Object.values(drawUnverified(() => 0.999))).toEqual(
      Object.values(UNVERIFIED).map((values) => values.at(-1)),
    );
  });
});
