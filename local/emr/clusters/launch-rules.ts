import { releaseIsAtLeast } from '../release.ts';
import { invalid } from '../wire/api-error.ts';
import { primaryNodeCount } from './nodes.ts';
import type { Instances, RunJobFlow } from './requests.ts';
import type { SecurityConfiguration } from './security-configuration.ts';

export function checkLaunch(request: RunJobFlow, security: SecurityConfiguration | undefined): void {
  const { ReleaseLabel: release, KerberosAttributes: kerberos } = request;
  checkInstances(request.Instances);
  if (!request.ServiceRole) throw invalid('ServiceRole is required for creating cluster.');
  if (!request.JobFlowRole) throw invalid('InstanceProfile is required for creating cluster.');
  if (request.SecurityConfiguration && !security) {
    throw invalid(`Security configuration with name '${request.SecurityConfiguration}' does not exist.`);
  }
  if (Boolean(kerberos) !== Boolean(security?.hasKerberos)) {
    throw invalid('Kerberos attributes and a security configuration that enables Kerberos must be given together.');
  }
  if (kerberos && !releaseIsAtLeast(release, 5, 10)) throw invalid('Kerberos requires release emr-5.10.0 or later.');
  if (request.StepConcurrencyLevel > 1 && !releaseIsAtLeast(release, 5, 28)) {
    throw invalid('Step concurrency requires release emr-5.28.0 or later.');
  }
  if (request.AutoTerminationPolicy && (!releaseIsAtLeast(release, 5, 30) || release.startsWith('emr-6.0.'))) {
    throw invalid(`An auto-termination policy is not supported on release ${release}.`);
  }
}

function checkInstances(instances: Instances): void {
  const { MasterInstanceType, InstanceGroups, InstanceFleets, InstanceCount = 1, Ec2SubnetIds = [] } = instances;
  if ([MasterInstanceType, InstanceGroups[0], InstanceFleets[0]].filter(Boolean).length !== 1) {
    throw invalid('Specify exactly one of instance types and count, instance groups, or instance fleets.');
  }
  if (InstanceCount > 1 && !instances.SlaveInstanceType) {
    throw invalid('SlaveInstanceType is required when the instance count is above 1.');
  }
  if (![1, 3].includes(primaryNodeCount(instances))) throw invalid('A cluster must have 1 or 3 master instances.');
  if (Ec2SubnetIds.length > 0 && (instances.Ec2SubnetId || InstanceFleets.length === 0)) {
    throw invalid('Ec2SubnetIds is only for instance fleets, and cannot be given with Ec2SubnetId.');
  }
  if (Boolean(instances.EmrManagedMasterSecurityGroup) !== Boolean(instances.EmrManagedSlaveSecurityGroup)) {
    throw invalid('The EMR-managed master and slave security groups must be given together.');
  }
}
