import { EMRClient, type HadoopJarStepConfig, RunJobFlowCommand, type RunJobFlowInput } from '@aws-sdk/client-emr';

export function command(...Args: string[]): HadoopJarStepConfig {
  return { Jar: 'command-runner.jar', Args };
}

export async function launchCluster(endpoint: string, fields: Partial<RunJobFlowInput> = {}): Promise<string> {
  const request = new RunJobFlowCommand({
    Name: 'test',
    ReleaseLabel: 'emr-7.13.0',
    Applications: [{ Name: 'Spark' }, { Name: 'Flink' }],
    ServiceRole: 'service',
    JobFlowRole: 'node',
    Instances: { MasterInstanceType: 'm5.xlarge', InstanceCount: 1, KeepJobFlowAliveWhenNoSteps: true },
    ...fields,
  });
  return (await new EMRClient({ endpoint }).send(request)).JobFlowId ?? '';
}
