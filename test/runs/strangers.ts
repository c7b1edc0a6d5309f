import { AddJobFlowStepsCommand, CreateSecurityConfigurationCommand, EMRClient } from '@aws-sdk/client-emr';
import { CreateApplicationCommand, EMRServerlessClient, StartJobRunCommand } from '@aws-sdk/client-emr-serverless';
import { ratings } from '../simulation/definitions.ts';
import { aws as connect } from '../simulation/deployment.ts';
import { SECOND, Simulation } from '../simulation/simulate.ts';

export const send = (aws, client, command) => aws.as(() => connect(client).send(command));

export const isTheirs = (work) => JSON.stringify(work).includes('theirs.jar');

/** The `ratings` pipeline on an application that somebody else made. */
export async function borrowing(application = {}, { target, ...pipeline } = {}, options = {}) {
  const aws = new Simulation(ratings(), options);
  const image = application.imageConfiguration?.imageUri;
  if (image) aws.world.ecr.push(image, `sha256:${'a'.repeat(64)}`);
  const request = { name: 'theirs', type: 'SPARK', releaseLabel: 'emr-7.13.0', ...application };
  const { applicationId } = await send(aws, EMRServerlessClient, new CreateApplicationCommand(request));
  aws.deploy(ratings({ ...pipeline, target: { kind: 'serverless', application: applicationId, ...target } }));
  await aws.wait(10 * SECOND);
  return aws;
}

export async function startTheirJob(aws) {
  const command = new StartJobRunCommand({
    applicationId: aws.emr.applications()[0].id,
    executionRoleArn: 'arn:aws:iam::123456789012:role/theirs',
    jobDriver: { sparkSubmit: { entryPoint: 's3://theirs/theirs.jar' } },
  });
  await send(aws, EMRServerlessClient, command);
  return aws.emr.jobRuns().at(-1);
}

export async function addTheirSteps(aws, count = 1, JobFlowId = aws.emr.clusters()[0].id) {
  const Args = ['spark-submit', '--conf', 'spark.yarn.tags=theirs', 's3://theirs/theirs.jar'];
  const step = { Name: 'theirs', ActionOnFailure: 'CONTINUE', HadoopJarStep: { Jar: 'command-runner.jar', Args } };
  const command = new AddJobFlowStepsCommand({ JobFlowId, Steps: Array(count).fill(step) });
  const { StepIds } = await send(aws, EMRClient, command);
  return aws.emr.steps().filter(({ id }) => StepIds.includes(id));
}

export function createSecurityConfiguration(aws, Name, document) {
  const command = new CreateSecurityConfigurationCommand({ Name, SecurityConfiguration: JSON.stringify(document) });
  return send(aws, EMRClient, command);
}
