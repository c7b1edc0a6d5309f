import { once } from 'node:events';
import { createServer } from 'node:http';
import { DescribeClusterCommand, DescribeStepCommand, EMRClient } from '@aws-sdk/client-emr';
import { EMRServerlessClient, GetApplicationCommand, GetJobRunCommand } from '@aws-sdk/client-emr-serverless';
import { launchCluster } from '../../local/clusters.ts';

/** The long-running cluster `etl`, which is not dropjar's. */
export function launchNamedCluster({ endpoint, bucket }) {
  const Tags = [{ Key: 'team', Value: 'data' }];
  return launchCluster(endpoint, { Name: 'etl', Tags, LogUri: `s3://${bucket.name}/logs/`, StepConcurrencyLevel: 4 });
}

/** It refuses as a Kerberos cluster's does, which leaves a force stop to the stop step. */
export async function refusingResourceManager() {
  const server = createServer((_, response) => response.writeHead(401).end());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { port: server.address().port, close: () => server[Symbol.asyncDispose]() };
}

// What EMR itself says of a run's compute and job.

export async function applicationOf({ client }, { applicationId }) {
  return (await client(EMRServerlessClient).send(new GetApplicationCommand({ applicationId }))).application;
}

export async function jobRunOf({ client }, { applicationId, jobRunId }) {
  return (await client(EMRServerlessClient).send(new GetJobRunCommand({ applicationId, jobRunId }))).jobRun;
}

export async function clusterOf({ client }, { clusterId: ClusterId }) {
  return (await client(EMRClient).send(new DescribeClusterCommand({ ClusterId }))).Cluster;
}

export async function stepOf({ client }, { clusterId: ClusterId, stepId: StepId }) {
  return (await client(EMRClient).send(new DescribeStepCommand({ ClusterId, StepId }))).Step;
}
