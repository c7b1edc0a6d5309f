import type {
  CancelStepsInfo,
  Cluster,
  RunJobFlowInput,
  StepCancellationOption,
  StepConfig,
  StepStatus,
} from '@aws-sdk/client-emr';
import { Account } from './account.ts';

export function step(Args = ['true'], ActionOnFailure: StepConfig['ActionOnFailure'] = 'CONTINUE'): StepConfig {
  return { Name: 'step', ActionOnFailure, HadoopJarStep: { Jar: 'command-runner.jar', Args } };
}

export const ONE_NODE = { MasterInstanceType: 'm5.xlarge', InstanceCount: 1, KeepJobFlowAliveWhenNoSteps: true };

export class ClusterAccount extends Account {
  clusterId = '';

  async withCluster(request: Partial<RunJobFlowInput> = {}): Promise<this> {
    const { JobFlowId = '' } = await this.emr.runJobFlow({
      Name: 'etl',
      ReleaseLabel: 'emr-7.13.0',
      ServiceRole: 'service',
      JobFlowRole: 'instance',
      Instances: ONE_NODE,
      ...request,
    });
    this.clusterId = JobFlowId;
    await this.clock.advance();
    return this;
  }

  async add(...Steps: StepConfig[]): Promise<string[]> {
    const { StepIds = [] } = await this.emr.addJobFlowSteps({ JobFlowId: this.clusterId, Steps });
    await this.clock.advance();
    return StepIds;
  }

  async cancel(
    StepIds: string[],
    StepCancellationOption?: StepCancellationOption,
  ): Promise<CancelStepsInfo[] | undefined> {
    const reply = await this.emr.cancelSteps({ ClusterId: this.clusterId, StepIds, StepCancellationOption });
    await this.clock.advance();
    return reply.CancelStepsInfoList;
  }

  async cluster(): Promise<Cluster | undefined> {
    return (await this.emr.describeCluster({ ClusterId: this.clusterId })).Cluster;
  }

  async stepStatus(StepId: string | undefined): Promise<StepStatus | undefined> {
    return (await this.emr.describeStep({ ClusterId: this.clusterId, StepId })).Step?.Status;
  }

  /** Oldest first. */
  async stepStates(): Promise<(string | undefined)[]> {
    const { Steps = [] } = await this.emr.listSteps({ ClusterId: this.clusterId });
    return Steps.map(({ Status }) => Status?.State).reverse();
  }
}
