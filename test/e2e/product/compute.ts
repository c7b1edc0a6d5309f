import { DescribeClusterCommand, DescribeStepCommand, EMRClient } from '@aws-sdk/client-emr';
import { EMRServerlessClient, GetApplicationCommand, GetJobRunCommand } from '@aws-sdk/client-emr-serverless';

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
