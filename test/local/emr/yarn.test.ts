import { describe, expect, it } from 'vitest';
import { ClusterAccount, step } from './cluster-account.ts';
import { MINUTE } from './hand-clock.ts';

const SPARK = step(['spark-submit', '--conf', 'spark.yarn.tags=Run-1', 'job.jar']);
const FLINK = step(['bash', '-c', "flink run '-Dyarn.tags=run-2' job.jar"]);

async function rest(
  aws: ClusterAccount,
  method: string,
  url: string,
  body = '',
): Promise<{ status: number; json: unknown }> {
  const { pathname: path, searchParams: query } = new URL(`http://127.0.0.1/ws/v1/cluster/apps${url}`);
  const reply = await aws.standIn.handle({ method, path, query, headers: {}, body });
  return { status: reply.status, json: JSON.parse(reply.body) };
}

describe('a YARN application', () => {
  it.each([
    ['SEND_INTERRUPT', true, 'KILLED'],
    ['SEND_INTERRUPT', false, 'RUNNING'],
    ['TERMINATE_PROCESS', true, 'RUNNING'],
  ] as const)(
    'after %s, where "an interrupt ends it" is %s, is %s',
    async (option, interruptEndsYarnApplication, state) => {
      const aws = await new ClusterAccount({ unverified: { interruptEndsYarnApplication } }).withCluster();
      await aws.cancel(await aws.add(SPARK), option);
      expect(aws.standIn.steps()).toMatchObject([{ state: 'CANCELLED', isWorking: state === 'RUNNING' }]);
      expect(aws.standIn.yarnApplications()).toMatchObject([{ state, tags: ['run-1'] }]);
    },
  );

  it('is found by tag and killed through the ResourceManager, which fails its step', async () => {
    const aws = await new ClusterAccount().withCluster({ StepConcurrencyLevel: 2 });
    await aws.add(SPARK, FLINK);
    const id = aws.standIn.yarnApplications()[1]?.id;
    const search = '?applicationTags=run-2&states=ACCEPTED,RUNNING';
    expect((await rest(aws, 'GET', search)).json).toMatchObject({ apps: { app: [{ id }] } });
    expect((await rest(aws, 'PUT', `/${id}/state`, '{"state":"RUNNING"}')).status).toBe(400);
    expect((await rest(aws, 'PUT', `/${id}/state`, '{"state":"KILLED"}')).status).toBe(202);
    await aws.clock.advance();
    expect((await rest(aws, 'GET', search)).json).toEqual({ apps: null });
    expect(await aws.stepStates()).toEqual(['RUNNING', 'FAILED']);
  });

  it('that outlives its step keeps the cluster from going idle until it is killed', async () => {
    const aws = await new ClusterAccount().withCluster({ AutoTerminationPolicy: { IdleTimeout: 60 } });
    await aws.cancel(await aws.add(SPARK), 'TERMINATE_PROCESS');
    await aws.clock.advance(10 * MINUTE);
    expect((await aws.cluster())?.Status?.State).toBe('WAITING');
    aws.standIn.killYarnApplications(aws.clusterId, 'Run-1');
    await aws.clock.advance(2 * MINUTE);
    expect((await aws.cluster())?.Status?.State).toBe('TERMINATED');
  });

  it('that outlives its step ends with the cluster', async () => {
    const aws = await new ClusterAccount().withCluster();
    await aws.cancel(await aws.add(SPARK), 'TERMINATE_PROCESS');
    await aws.emr.terminateJobFlows({ JobFlowIds: [aws.clusterId] });
    await aws.clock.advance();
    expect(aws.standIn.yarnApplications()).toMatchObject([{ state: 'KILLED' }]);
  });
});
