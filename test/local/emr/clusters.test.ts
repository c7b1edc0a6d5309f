import { paginateListClusters } from '@aws-sdk/client-emr';
import { describe, expect, it } from 'vitest';
import { statesOf } from './account.ts';
import { ClusterAccount, ONE_NODE, step } from './cluster-account.ts';
import { MINUTE } from './hand-clock.ts';

const BootstrapActions = ['first', 'second'].map((Name) => ({
  Name,
  ScriptBootstrapAction: { Path: `s3://b/${Name}.sh` },
}));

describe('a cluster', () => {
  it('bootstraps in order, runs its steps, and ends when it is not kept alive', async () => {
    const Instances = { ...ONE_NODE, KeepJobFlowAliveWhenNoSteps: undefined };
    const aws = await new ClusterAccount().withCluster({ Instances, BootstrapActions, Steps: [step()] });
    expect(aws.runner.started).toHaveLength(1);
    for (let count = 0; count < 3; count++) await aws.finish();
    expect(aws.runner.started.map(({ work }) => work)).toMatchObject([
      { path: 's3://b/first.sh' },
      { path: 's3://b/second.sh' },
      { kind: 'step' },
    ]);
    expect(statesOf(aws.standIn.clusters()[0])).toEqual([
      'STARTING',
      'BOOTSTRAPPING',
      'RUNNING',
      'TERMINATING',
      'TERMINATED',
    ]);
    expect((await aws.cluster())?.Status?.StateChangeReason?.Code).toBe('ALL_STEPS_COMPLETED');
    expect(aws.runner.discarded).toEqual([aws.clusterId]);
  });

  it('describes itself, and holds no timer while it waits', async () => {
    const Instances = { ...ONE_NODE, SlaveInstanceType: 'm5.2xlarge', InstanceCount: 3 };
    const aws = await new ClusterAccount().withCluster({
      Instances,
      LogUri: 's3://b/logs',
      Tags: [{ Key: 'a', Value: '1' }],
    });
    await aws.emr.addTags({ ResourceId: aws.clusterId, Tags: [{ Key: 'b', Value: '2' }] });
    expect(await aws.cluster()).toMatchObject({
      Status: { State: 'WAITING', Timeline: { ReadyDateTime: expect.any(Date) } },
      LogUri: 's3n://b/logs/',
      MasterPublicDnsName: '127.0.0.1',
      NormalizedInstanceHours: 40,
      Tags: [
        { Key: 'a', Value: '1' },
        { Key: 'b', Value: '2' },
      ],
    });
    const { Instances: core } = await aws.emr.listInstances({ ClusterId: aws.clusterId, InstanceGroupTypes: ['CORE'] });
    expect(core?.map(({ InstanceType }) => InstanceType)).toEqual(['m5.2xlarge', 'm5.2xlarge']);
    expect(aws.clock.timers.size).toBe(0);
  });

  it('lists the instance groups and bootstrap actions that it was launched with', async () => {
    const { emr, clusterId: ClusterId } = await new ClusterAccount().withCluster({ BootstrapActions });
    expect((await emr.listInstanceGroups({ ClusterId })).InstanceGroups).toEqual([
      { InstanceGroupType: 'MASTER', InstanceType: 'm5.xlarge', RequestedInstanceCount: 1 },
    ]);
    expect((await emr.listBootstrapActions({ ClusterId })).BootstrapActions).toMatchObject([
      { ScriptPath: 's3://b/first.sh' },
      { ScriptPath: 's3://b/second.sh' },
    ]);
  });

  it('dies of a failed bootstrap action, and its steps are cancelled', async () => {
    const aws = await new ClusterAccount().withCluster({ BootstrapActions, Steps: [step()] });
    await aws.finish();
    await aws.finish({ code: 1 });
    expect((await aws.cluster())?.Status).toMatchObject({
      State: 'TERMINATED_WITH_ERRORS',
      StateChangeReason: { Code: 'BOOTSTRAP_FAILURE', Message: expect.stringContaining('bootstrap action 2') },
    });
    expect(await aws.stepStates()).toEqual(['CANCELLED']);
  });

  it.each([
    ['capacity', 'INSTANCE_FAILURE'],
    ['bootstrap-timeout', 'BOOTSTRAP_FAILURE'],
    ['validation', 'VALIDATION_ERROR'],
  ] as const)('can be made to fail its launch for %s', async (failure, code) => {
    const aws = new ClusterAccount();
    aws.standIn.failNextClusters(1, failure);
    await aws.withCluster({ Steps: [step()] });
    expect(aws.runner.started).toEqual([]);
    expect(JSON.parse(String(aws.events.at(-1)?.detail.stateChangeReason))).toMatchObject({ code });
    await aws.withCluster();
    expect(aws.standIn.clusters().map(({ state }) => state)).toEqual(['TERMINATED_WITH_ERRORS', 'WAITING']);
  });

  it.each(['CANCELLED', 'INTERRUPTED'] as const)('can leave its running step %s when it dies', async (state) => {
    const aws = await new ClusterAccount({ unverified: { runningStepWhenClusterDies: state } }).withCluster();
    await aws.add(step(), step());
    aws.standIn.killCluster(aws.clusterId, 'INSTANCE_FAILURE', 'The master node was terminated');
    await aws.clock.advance();
    expect(await aws.stepStates()).toEqual([state, 'CANCELLED']);
    expect(aws.runner.last.signals).toEqual(['SIGKILL']);
  });

  it('terminates itself after its idle time, counted from the last step', async () => {
    const aws = await new ClusterAccount().withCluster({ AutoTerminationPolicy: { IdleTimeout: 60 } });
    await aws.add(step());
    await aws.clock.advance(10 * MINUTE);
    await aws.finish();
    expect((await aws.cluster())?.Status?.State).toBe('WAITING');
    await aws.clock.advance(MINUTE);
    expect(aws.standIn.clusters()).toMatchObject([{ state: 'TERMINATED', terminateRequestedAt: undefined }]);
  });

  it('cannot be terminated while it is protected', async () => {
    const aws = await new ClusterAccount().withCluster({ Instances: { ...ONE_NODE, TerminationProtected: true } });
    const JobFlowIds = [aws.clusterId];
    await expect(aws.emr.terminateJobFlows({ JobFlowIds })).rejects.toThrow('termination protected');
    await aws.emr.setTerminationProtection({ JobFlowIds, TerminationProtected: false });
    await aws.emr.terminateJobFlows({ JobFlowIds });
    expect(aws.standIn.clusters()).toMatchObject([{ state: 'TERMINATING', terminateRequestedAt: aws.clock.now() }]);
  });

  it('is made anew by each identical request, and listed in pages with no order', async () => {
    const aws = new ClusterAccount();
    const made = [];
    for (let count = 0; count < 51; count++) made.push((await aws.withCluster()).clusterId);
    const pages = [];
    for await (const { Clusters = [] } of paginateListClusters({ client: aws.emr }, { ClusterStates: ['WAITING'] })) {
      pages.push(Clusters.map(({ Id }) => Id));
    }
    expect(pages.map(({ length }) => length)).toEqual([50, 1]);
    expect(pages.flat().sort()).toEqual(made.toSorted());
    expect([made, made.toReversed()]).not.toContainEqual(pages.flat());
  });

  it('is missing from a lagging listing, as are its steps', async () => {
    const aws = await new ClusterAccount({ listingLag: MINUTE }).withCluster({ Steps: [step()] });
    expect([(await aws.emr.listClusters({})).Clusters, await aws.stepStates()]).toEqual([[], []]);
  });

  it('is refused under an unknown id, with the error that each call gives', async () => {
    const aws = new ClusterAccount();
    aws.clusterId = 'j-NONE';
    await expect(aws.cluster()).rejects.toMatchObject({
      name: 'InvalidRequestException',
      message: "Cluster id 'j-NONE' is not valid.",
    });
    await expect(aws.add(step())).rejects.toMatchObject({ name: 'ValidationException' });
  });
});
