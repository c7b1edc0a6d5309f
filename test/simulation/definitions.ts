import { EMRClient, RunJobFlowCommand } from '@aws-sdk/client-emr';
import { aws } from './deployment.ts';
import type { Simulation } from './simulate.ts';

export const TARGETS = {
  serverless: { kind: 'serverless', release: 'emr-7.13.0' },
  cluster: { kind: 'cluster', name: 'etl' },
  transient: { kind: 'transient', release: 'emr-7.13.0' },
  catalog: { kind: 'catalog', product: 'prod-localemr', version: 'v1' },
};

/** A definition with one pipeline, `ratings`, that runs any uploaded jars/ratings-*.jar on EMR Serverless. */
export function ratings(pipeline: object = {}, top: object = {}) {
  const job = 'steps' in pipeline ? undefined : { kind: 'spark', class: 'example.Ratings' };
  return {
    ...top,
    pipelines: {
      ratings: { triggers: { upload: 'jars/ratings-*.jar' }, job, target: TARGETS.serverless, ...pipeline },
    },
  };
}

/** Somebody else's long-running cluster, named `etl`. `where` is a client's region or assumeRole. */
export async function launchCluster(simulation: Simulation, request: object = {}, where?: object): Promise<string> {
  const command = new RunJobFlowCommand({
    Name: 'etl',
    ReleaseLabel: 'emr-7.13.0',
    Applications: [{ Name: 'Spark' }],
    Instances: {
      MasterInstanceType: 'm5.xlarge',
      SlaveInstanceType: 'm5.xlarge',
      InstanceCount: 3,
      KeepJobFlowAliveWhenNoSteps: true,
    },
    ServiceRole: 'EMR_DefaultRole',
    JobFlowRole: 'EMR_EC2_DefaultRole',
    LogUri: `s3://${simulation.services.stack.bucket}/logs/`,
    ...request,
  });
  return (await simulation.as(() => aws(EMRClient, where).send(command))).JobFlowId;
}
