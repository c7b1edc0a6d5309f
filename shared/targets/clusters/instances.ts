import type { InstanceFleetConfig, InstanceFleetType, JobFlowInstancesConfig } from '@aws-sdk/client-emr';
import type { Fleet, TargetOf } from '../../config/schema/target.ts';
import type { Site } from '../../jobs/kind.ts';

type Transient = TargetOf<'transient'>;

const DEFAULT = { instanceType: 'm5.xlarge', instanceCount: 3 };
const SPOT_WAIT_MINUTES = 10;

function sizeOf({ onDemand, spot }: Fleet): number {
  return onDemand + spot || 1;
}

function fleetConfig(InstanceFleetType: InstanceFleetType, fleet: Fleet | undefined): InstanceFleetConfig[] {
  if (!fleet) return [];
  const SpotSpecification = {
    TimeoutDurationMinutes: SPOT_WAIT_MINUTES,
    TimeoutAction: 'SWITCH_TO_ON_DEMAND',
    AllocationStrategy: 'price-capacity-optimized',
  } as const;
  const config = {
    InstanceFleetType,
    TargetOnDemandCapacity: sizeOf(fleet) - fleet.spot,
    TargetSpotCapacity: fleet.spot,
    InstanceTypeConfigs: fleet.instanceTypes.map((InstanceType) => ({ InstanceType })),
    LaunchSpecifications: fleet.spot > 0 ? { SpotSpecification } : undefined,
  };
  return [config];
}

function nodes(target: Transient): JobFlowInstancesConfig {
  const { fleets, instanceType = DEFAULT.instanceType, instanceCount = DEFAULT.instanceCount } = target;
  if (fleets) {
    const { primary, core, task } = fleets;
    const InstanceFleets = [
      ...fleetConfig('MASTER', primary),
      ...fleetConfig('CORE', core),
      ...fleetConfig('TASK', task),
    ];
    return { InstanceFleets, Ec2SubnetIds: target.subnet };
  }
  const primary = {
    InstanceRole: 'MASTER',
    InstanceType: target.primaryInstanceType ?? instanceType,
    InstanceCount: 1,
  } as const;
  const core = { InstanceRole: 'CORE', InstanceType: instanceType, InstanceCount: instanceCount - 1 } as const;
  return { InstanceGroups: instanceCount > 1 ? [primary, core] : [primary], Ec2SubnetId: target.subnet?.[0] };
}

export function instancesConfig(target: Transient): JobFlowInstancesConfig {
  const { primary, core, service, additional } = target.securityGroups ?? {};
  return {
    ...nodes(target),
    Ec2KeyName: target.sshKey,
    EmrManagedMasterSecurityGroup: primary,
    EmrManagedSlaveSecurityGroup: core,
    ServiceAccessSecurityGroup: service,
    AdditionalMasterSecurityGroups: additional,
    AdditionalSlaveSecurityGroups: additional,
    // Steps are added one at a time, once the cluster's id is safely recorded.
    KeepJobFlowAliveWhenNoSteps: true,
  };
}

/** An instance's size gives its vCPUs: 2 for large, 4 for xlarge, and n times that for nxlarge. */
function coresOf(instanceType: string): number {
  const [, times = '1', x] = /\.(\d+)?(x)?large$/.exec(instanceType) ?? [];
  return x ? Number(times) * 4 : instanceType.endsWith('.large') ? 2 : 1;
}

/** The nodes that run YARN's containers. With several instance types, the smallest counts. */
export function workersOf(target: Transient): NonNullable<Site['workers']> {
  const { fleets, instanceType = DEFAULT.instanceType, instanceCount = DEFAULT.instanceCount } = target;
  if (!fleets) {
    const type = instanceCount === 1 ? (target.primaryInstanceType ?? instanceType) : instanceType;
    return { nodes: Math.max(1, instanceCount - 1), cores: coresOf(type) };
  }
  const working = [fleets.core ?? fleets.primary, fleets.task].filter((fleet) => fleet !== undefined);
  return {
    nodes: working.reduce((total, fleet) => total + sizeOf(fleet), 0),
    cores: Math.min(...working.flatMap(({ instanceTypes }) => instanceTypes.map(coresOf))),
  };
}
