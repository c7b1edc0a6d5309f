import { describe, expect, it } from 'vitest';
import { statesOf } from './account.ts';
import { ClusterAccount, step } from './cluster-account.ts';

describe('steps', () => {
  it('run one at a time, and a failure says where the logs are', async () => {
    const aws = await new ClusterAccount().withCluster({ LogUri: 's3n://b/logs/' });
    const [id] = await aws.add(step(['false']), step());
    const LogFile = `s3://b/logs/${aws.clusterId}/steps/${id}/`;
    expect(aws.runner.started).toMatchObject([
      { work: { jar: 'command-runner.jar', args: ['false'], logFolder: LogFile } },
    ]);
    await aws.finish({ code: 1, lastError: 'java.io.IOException' });
    expect((await aws.stepStatus(id))?.FailureDetails).toMatchObject({ LogFile, Message: 'java.io.IOException' });
    expect(aws.events.filter(({ detail }) => detail.stepId === id).map(({ detail }) => detail.state)).toEqual([
      'PENDING',
      'RUNNING',
      'FAILED',
    ]);
  });

  it('run together up to the concurrency level, which allows only CONTINUE', async () => {
    const aws = await new ClusterAccount().withCluster({ StepConcurrencyLevel: 2 });
    await expect(aws.add(step(['true'], 'CANCEL_AND_WAIT'))).rejects.toThrow('concurrency');
    await aws.add(step(), step(), step());
    expect(await aws.stepStates()).toEqual(['RUNNING', 'RUNNING', 'PENDING']);
  });

  it.each([
    ['CONTINUE', 'RUNNING', 'RUNNING'],
    ['CANCEL_AND_WAIT', 'CANCELLED', 'WAITING'],
    ['TERMINATE_CLUSTER', 'CANCELLED', 'TERMINATED_WITH_ERRORS'],
  ] as const)('that fail with %s leave the next %s and the cluster %s', async (action, next, cluster) => {
    const aws = await new ClusterAccount().withCluster({ Steps: [step(['false'], action), step()] });
    await aws.finish({ code: 1 });
    expect(await aws.stepStates()).toEqual(['FAILED', next]);
    expect((await aws.cluster())?.Status?.State).toBe(cluster);
  });

  it('are refused while 256 are active', async () => {
    const aws = await new ClusterAccount().withCluster();
    await aws.add(...Array.from({ length: 256 }, () => step()));
    await expect(aws.add(step())).rejects.toThrow('Maximum number of active steps');
    await aws.finish();
    expect(await aws.add(step())).toHaveLength(1);
  });

  it('are refused when their strings are too long together', async () => {
    const aws = await new ClusterAccount().withCluster();
    await expect(aws.add(step(['x'.repeat(5120), 'y'.repeat(5120)]))).rejects.toThrow('10240');
  });

  it('are refused by a cluster that is shutting down', async () => {
    const aws = await new ClusterAccount().withCluster();
    await aws.emr.terminateJobFlows({ JobFlowIds: [aws.clusterId] });
    await expect(aws.add(step())).rejects.toThrow('may not be modified');
  });

  it('can be described ten times, and then once in two seconds', async () => {
    const aws = await new ClusterAccount({ quotas: true }).withCluster();
    const [id] = await aws.add(step());
    for (let count = 0; count < 10; count++) await aws.stepStatus(id);
    await aws.clock.advance(1999);
    await expect(aws.stepStatus(id)).rejects.toMatchObject({ name: 'ThrottlingException', message: 'Rate exceeded' });
    await aws.clock.advance(1);
    expect((await aws.stepStatus(id))?.State).toBe('RUNNING');
  });
});

describe('CancelSteps', () => {
  it('answers for each step, and fires no failure action', async () => {
    const aws = await new ClusterAccount().withCluster();
    const ids = await aws.add(step(), step(['sleep'], 'TERMINATE_CLUSTER'), step());
    await aws.finish();
    expect((await aws.cancel(ids))?.map(({ Status }) => Status)).toEqual(['FAILED', 'SUBMITTED', 'SUBMITTED']);
    expect(await aws.stepStates()).toEqual(['COMPLETED', 'CANCELLED', 'CANCELLED']);
    expect(statesOf(aws.standIn.steps()[2])).toEqual(['PENDING', 'CANCEL_PENDING', 'CANCELLED']);
    expect((await aws.cluster())?.Status?.State).toBe('WAITING');
  });

  it('cannot cancel a running step before release 5.28', async () => {
    const aws = await new ClusterAccount().withCluster({ ReleaseLabel: 'emr-5.27.0' });
    expect(await aws.cancel(await aws.add(step()))).toMatchObject([{ Status: 'FAILED' }]);
    expect(aws.runner.last.signals).toEqual([]);
  });

  it('needs TERMINATE_PROCESS for work that ignores an interrupt', async () => {
    const aws = await new ClusterAccount().withCluster();
    aws.runner.ignoresSigterm = true;
    const ids = await aws.add(step());
    await aws.cancel(ids);
    expect(await aws.stepStates()).toEqual(['RUNNING']);
    await aws.cancel(ids, 'TERMINATE_PROCESS');
    expect(await aws.stepStates()).toEqual(['CANCELLED']);
  });
});
