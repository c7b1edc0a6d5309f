import { releaseIsAtLeast } from '../release.ts';
import { invalid } from '../wire/api-error.ts';
import { nodeGroupsOf, primaryNodeCount } from './nodes.ts';
import type { Configuration, Instances, RunJobFlow } from './requests.ts';
import type { SecurityConfiguration } from './security-configuration.ts';

/** The applications that a line of releases is known to lack. */
const LACKING: [RegExp, RegExp][] = [
  [/^emr-spark-/, /^(flink|hadoop|hbase|hive|hue|presto|tez|trino|zeppelin|zookeeper)$/i],
  [/^emr-7\./, /^(ganglia|mahout|prestosql)$/i],
  [/^emr-6\.0\./, /^(flink|pig|sqoop)$/i],
  [/^emr-5\./, /^(prestosql|trino)$/i],
];

export function checkLaunch(request: RunJobFlow, security: SecurityConfiguration | undefined): void {
  const { ReleaseLabel: release, KerberosAttributes: kerberos } = request;
  checkInstances(request.Instances);
  checkNodeGroups(request.Instances);
  checkApplications(request);
  checkConfigurations(request.Configurations);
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

function checkNodeGroups(instances: Instances): void {
  const roles = nodeGroupsOf(instances).map(({ role }) => role);
  const single = instances.InstanceFleets.length > 0 ? roles : roles.filter((role) => role !== 'TASK');
  if (new Set(single).size < single.length) throw invalid('A node type may have only one instance group or fleet.');
  for (const { InstanceFleetType, InstanceTypeConfigs, LaunchSpecifications } of instances.InstanceFleets) {
    const types = InstanceTypeConfigs.map(({ InstanceType }) => InstanceType);
    if (new Set(types).size < types.length) {
      throw invalid(`The instance fleet: ${InstanceFleetType} contains duplicate instance types.`);
    }
    if (types.length > 5 && !Object.values(LaunchSpecifications).some(({ AllocationStrategy }) => AllocationStrategy)) {
      throw invalid('An instance fleet with no allocation strategy may have at most 5 instance types.');
    }
  }
}

function checkApplications({ ReleaseLabel, Applications }: RunJobFlow): void {
  const [, lacking] = LACKING.find(([line]) => line.test(ReleaseLabel)) ?? [];
  const absent = Applications.find(({ Name }) => lacking?.test(Name));
  if (absent) throw invalid(`Specified application: ${absent.Name} is invalid for release ${ReleaseLabel}.`);
}

function checkConfigurations(configurations: Configuration[] = []): void {
  const names = configurations.map(({ Classification }) => Classification);
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  if (repeated) throw invalid(`The classification ${repeated} is given more than once.`);
  for (const { Configurations } of configurations) checkConfigurations(Configurations);
}
