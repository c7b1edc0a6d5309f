import { releaseIsAtLeast } from '../release.ts';
import { invalid } from '../wire/api-error.ts';
import { primaryNodeCount } from './nodes.ts';
import type { RunJobFlow, StepConfig } from './requests.ts';
import type { SecurityConfiguration } from './security-configuration.ts';

const MAX_ACTIVE_STEPS = 256;
const MAX_STEP_CHARACTERS = 10_240;

export function checkSteps(steps: StepConfig[], cluster: RunJobFlow, alreadyActive: number): void {
  checkStepsPerRequest(steps.length, cluster);
  for (const { ActionOnFailure, HadoopJarStep } of steps) {
    const { Jar, MainClass = '', Args, Properties } = HadoopJarStep;
    const strings = [Jar, MainClass, ...Args, ...Properties.flatMap(({ Key, Value }) => [Key, Value])];
    if (strings.join('').length > MAX_STEP_CHARACTERS) {
      throw invalid(`Size of step parameter length exceeded the maximum allowed of ${MAX_STEP_CHARACTERS}.`);
    }
    if (cluster.StepConcurrencyLevel > 1 && ActionOnFailure !== 'CONTINUE') {
      throw invalid(`ActionOnFailure ${ActionOnFailure} is not allowed when the step concurrency level is above 1.`);
    }
  }
  if (alreadyActive + steps.length > MAX_ACTIVE_STEPS) {
    throw invalid(
      "Maximum number of active steps(State = 'Running', 'Pending' or 'Cancel_Pending') for cluster exceeded.",
    );
  }
}

export function checkStepsPerRequest(count: number, cluster: RunJobFlow): void {
  const limit = releaseIsAtLeast(cluster.ReleaseLabel, 7, 14) ? 100 : 256;
  if (count > limit) throw invalid(`A request may name at most ${limit} steps.`);
}

export function checkRuntimeRole(cluster: RunJobFlow, security: SecurityConfiguration | undefined): void {
  if (!releaseIsAtLeast(cluster.ReleaseLabel, 6, 7)) throw invalid('Runtime roles require release emr-6.7.0 or later.');
  if (primaryNodeCount(cluster.Instances) > 1)
    throw invalid('Runtime roles are not supported with several master nodes.');
  if (!security?.hasRuntimeRoles) {
    throw invalid('Runtime roles require a security configuration that sets EnableApplicationScopedIAMRole.');
  }
}
