import { isMap } from '../../is-map.ts';
import { valueAt } from '../read/issues.ts';
import type { Target } from '../schema/target.ts';
import { type Findings, leavesOf } from './draft.ts';

const ONCE = 'dropjar derives it from the run, so that nothing is started twice';
const ROLES = "the stack's permissions are made for the roles it knows";

// Exactly-once, clean-up and the stack's permissions rest on these fields.
const PROTECTED: Record<string, string> = {
  'StartJobRun.clientToken': `${ONCE}. Use tags to label a run`,
  'StartJobRun.name': `${ONCE}. Use job.name or tags`,
  'StartJobRun.applicationId': 'dropjar must know the application to stop it. Use target.application',
  'StartJobRun.executionRoleArn': `${ROLES}. Use target.role`,
  'CreateApplication.clientToken': `${ONCE}. Use target.application for an application of your own`,
  'CreateApplication.name': 'dropjar finds its application by name. Use target.application for one of your own',
  'AddJobFlowSteps.JobFlowId': 'dropjar must know the cluster to watch it. Use target.id on a cluster target',
  'AddJobFlowSteps.Steps': 'dropjar watches only the steps it makes. Use steps, or overrides.Step',
  'AddJobFlowSteps.ExecutionRoleArn': `${ROLES}. Use target.role`,
  'Step.Name': `${ONCE}. Use job.name`,
  'Step.ActionOnFailure':
    'a failed step must not end other work. Use steps for order, and target.keepWarm for the cluster',
  'RunJobFlow.Name': `${ONCE}. Use tags to label a cluster`,
  'RunJobFlow.Steps': 'dropjar watches only the steps it makes. Use steps',
  'RunJobFlow.ServiceRole': `${ROLES}. Use target.serviceRole`,
  'RunJobFlow.JobFlowRole': `${ROLES}. Use target.instanceProfile`,
  'RunJobFlow.StepExecutionRoleArn': `${ROLES}. Use target.role`,
  'RunJobFlow.KerberosAttributes': 'its passwords would be stored with the definition. Use target.kerberos',
  'RunJobFlow.Instances.KeepJobFlowAliveWhenNoSteps': 'dropjar decides when the cluster ends. Use target.keepWarm',
  'ProvisionProduct.ProvisionToken': `${ONCE}. Use target.name to name the product`,
  'ProvisionProduct.ProvisionedProductName': 'dropjar finds the product by name to terminate it. Use target.name',
};

// Anything but a map would replace the protected fields inside.
const MERGED = [
  ['RunJobFlow', 'Instances'],
  ['CreateApplication', 'autoStopConfiguration'],
];

export function* overrideRules(overrides: Target['overrides']): Findings {
  for (const [field, reason] of Object.entries(PROTECTED)) {
    const path = field.split('.');
    if (valueAt(overrides, path) !== undefined)
      yield { path, atKey: true, message: `This cannot be overridden: ${reason}.` };
  }
  for (const path of MERGED) {
    if (!isMap(valueAt(overrides, path) ?? {})) yield { path, message: 'Give a map of keys and values.' };
  }
  const path = ['CreateApplication', 'autoStopConfiguration', 'enabled'];
  if ((valueAt(overrides, path) ?? true) !== true) {
    const message =
      'Auto-stop is the backstop against an application left running, and stays true. Use target.autoStop or target.keepWarm.';
    yield { path, message };
  }
  for (const [path, value] of leavesOf(overrides)) {
    if (value === null) yield { path, message: 'This has no value. Give one, or remove it.' };
  }
}
