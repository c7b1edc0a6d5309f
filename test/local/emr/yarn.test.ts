import { describe, expect, it } from 'vitest';
import { ClusterAccount, step } from './cluster-account.ts';
import { MINUTE } from './hand-clock.ts';
import { askStandIn as rest } from './resource-manager.ts';

const SPARK = step(['spark-submit', '--conf', 'spark.yarn.tags=Run-1', 'job.jar']);
const IN_CLUSTER_MODE = step([
  'spark-submit',
  '--deploy-mode',
  'cluster',
  '--conf',
  'spark.yarn.tags=Run-1',
  'job.jar',
]);
const ATTACHED_FLINK = step(['flink', 'run', '-sae', '-Dyarn.tags=run-1', 'job.jar']);
const HIVE = step(['hive-script', '-hiveconf', 'tez.application.tags=run-1']);
const FLINK = step(['bash', '-c', "flink run '-Dyarn.tags=run-2' job.jar"]);

describe('a YARN application', () => {
  it.each([
    ['Spark in client mode', 'SEND_INTERRUPT', 'FINISHED', SPARK],
    ['Spark in client mode', 'TERMINATE_PROCESS', 'FINISHED', SPARK],
    ['Spark in cluster mode', 'SEND_INTERRUPT', 'RUNNING', IN_CLUSTER_MODE],
    ['Spark in cluster mode', 'TERMINATE_PROCESS', 'RUNNING', IN_CLUSTER_MODE],
    ['Flink', 'SEND_INTERRUPT', 'FINISHED', ATTACHED_FLINK],
    ['Flink', 'TERMINATE_PROCESS', 'RUNNING', ATTACHED_FLINK],
    ['Hive', 'TERMINATE_PROCESS', 'RUNNING', HIVE],
  ] as const)('of %s, after %s, is %s', async (_, option, state, job) => {
    const aws = await new ClusterAccount().withCluster();
    await aws.cancel(await aws.add(job), option);
    expect(aws.standIn.steps()).toMatchObject([{ state: 'CANCELLED', isWorking: state === 'RUNNING' }]);
    expect(aws.standIn.yarnApplications()).toMatchObject([{ state, tags: ['run-1'] }]);
  });

  it('runs on in any mode where an interrupt does not reach its client', async () => {
    const aws = await new ClusterAccount({ unverified: { interruptEndsYarnApplication: false } }).withCluster();
    await aws.cancel(await aws.add(SPARK), 'SEND_INTERRUPT');
    expect(aws.standIn.yarnApplications()).toMatchObject([{ state: 'RUNNING' }]);
  });

  it('is found by tag and killed through the ResourceManager, which fails its step', async () => {
    const aws = await new ClusterAccount().withCluster({ StepConcurrencyLevel: 2 });
    await aws.add(SPARK, FLINK);
    const id = aws.standIn.yarnApplications()[1]?.id;
    const search = '?applicationTags=run-2&states=ACCEPTED,RUNNING';
    expect((await rest(aws, 'GET', search)).json).toMatchObject({ apps: { app: [{ id }] } });
    expect((await rest(aws, 'PUT', `/${id}/state`, '{"state":"RUNNING"}')).status).toBe(400);
    expect((await rest(aws, 'PUT', `/${id}/state`, '{"state":"KILLED"}')).status).toBe(202);
    await aws.clock.advance();
    expect((await rest(aws, 'GET', search)).json).toEqual({ apps: {} });
    expect(await aws.stepStates()).toEqual(['RUNNING', 'FAILED']);
  });

  it('that outlives its step keeps the cluster from going idle until it is killed', async () => {
    const aws = await new ClusterAccount().withCluster({ AutoTerminationPolicy: { IdleTimeout: 60 } });
    await aws.cancel(await aws.add(IN_CLUSTER_MODE), 'TERMINATE_PROCESS');
    await aws.clock.advance(10 * MINUTE);
    expect((await aws.cluster())?.Status?.State).toBe('WAITING');
    aws.standIn.killYarnApplications(aws.clusterId, 'Run-1');
    await aws.clock.advance(2 * MINUTE);
    expect((await aws.cluster())?.Status?.State).toBe('TERMINATED');
  });

  it('that outlives its step ends with the cluster', async () => {
    const aws = await new ClusterAccount().withCluster();
    await aws.cancel(await aws.add(IN_CLUSTER_MODE), 'TERMINATE_PROCESS');
    await aws.emr.terminateJobFlows({ JobFlowIds: [aws.clusterId] });
    await aws.clock.advance();
    expect(aws.standIn.yarnApplications()).toMatchObject([{ state: 'KILLED' }]);
  });
});
