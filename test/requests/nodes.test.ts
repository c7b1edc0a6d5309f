import { describe, expect, it } from 'vitest';
import { requestsFor, stepArgsFor, TRANSIENT } from './requests.ts';

const SIX_TYPES = ['m5', 'm5a', 'm5d', 'm6a', 'm6i', 'm7i'].map((family) => `${family}.xlarge`);
const PRIMARY = { instanceTypes: 'm5.xlarge' };

const targetWith = (keys: object, Instances?: object) => ({
  ...TRANSIENT,
  ...keys,
  overrides: { RunJobFlow: { Instances } },
});
const instancesFor = async (keys: object, Instances?: object) =>
  (await requestsFor({ job: { kind: 'spark' }, target: targetWith(keys, Instances) })).RunJobFlow.Instances;

const group = (InstanceRole: string, InstanceType: string, InstanceCount: number) => ({
  InstanceRole,
  InstanceType,
  InstanceCount,
});
const fleet = (InstanceFleetType: string, types: string[], TargetOnDemandCapacity: number) => ({
  InstanceFleetType,
  TargetOnDemandCapacity,
  InstanceTypeConfigs: types.map((InstanceType) => ({ InstanceType })),
});
const disk = (SizeInGB: number) => ({
  EbsBlockDeviceConfigs: [{ VolumeSpecification: { VolumeType: 'gp3', SizeInGB }, VolumesPerInstance: 1 }],
});

describe('instance groups', () => {
  it('take disks, Spot and task groups from keys', async () => {
    const taskGroups = [
      { instanceCount: 4, market: 'Spot' },
      { instanceType: 'r5.xlarge', instanceCount: 1, disk: '50g' },
    ];
    expect((await instancesFor({ disk: '200 GB', market: 'spot', taskGroups })).InstanceGroups).toEqual([
      { ...group('MASTER', 'm5.xlarge', 1), EbsConfiguration: disk(200) },
      { ...group('CORE', 'm5.xlarge', 2), EbsConfiguration: disk(200), Market: 'SPOT' },
      { ...group('TASK', 'm5.xlarge', 4), EbsConfiguration: disk(200), Market: 'SPOT', Name: 'task-1' },
      { ...group('TASK', 'r5.xlarge', 1), EbsConfiguration: disk(50), Name: 'task-2' },
    ]);
  });

  it('keep the primary node, the type and the count when an override only sets the disks of one', async () => {
    const InstanceGroups = [{ InstanceRole: 'core', EbsConfiguration: disk(500) }];
    expect(
      (await instancesFor({ instanceType: 'r5.xlarge', instanceCount: 5 }, { InstanceGroups })).InstanceGroups,
    ).toEqual([group('MASTER', 'r5.xlarge', 1), { ...group('CORE', 'r5.xlarge', 4), EbsConfiguration: disk(500) }]);
  });

  it("gain each of an override's task groups, unless it names one of the target's", async () => {
    const tasks = [
      group('TASK', 'c5.xlarge', 2),
      group('TASK', 'c5.xlarge', 3),
      { Name: 'task-1', InstanceCount: 9, InstanceRole: 'TASK' },
    ];
    const { InstanceGroups } = await instancesFor({ taskGroups: { instanceCount: 1 } }, { InstanceGroups: tasks });
    expect(InstanceGroups.map(({ InstanceCount }) => InstanceCount)).toEqual([1, 2, 9, 2, 3]);
  });

  it.each([
    { InstanceGroups: [group('MASTER', 'm5.2xlarge', 1)] },
    { InstanceFleets: [fleet('MASTER', ['m5.xlarge'], 1), fleet('CORE', ['r5.xlarge'], 4)] },
    { MasterInstanceType: 'm5.xlarge', SlaveInstanceType: 'r5.xlarge', InstanceCount: 4 },
  ])('give way to an override that describes the whole cluster: %j', async (Instances) => {
    expect(await instancesFor({}, Instances)).toEqual({ ...Instances, KeepJobFlowAliveWhenNoSteps: true });
  });
});

describe('instance fleets', () => {
  it('each have an allocation strategy for what they buy, and take weights and disks from keys', async () => {
    const core = { instanceTypes: SIX_TYPES, onDemand: 2 };
    const task = { instanceTypes: ['m5.xlarge', 'm5.2xlarge'], weights: { 'm5.2xlarge': 2 }, spot: 8, disk: 64 };
    const { InstanceFleets } = await instancesFor({ fleets: { primary: PRIMARY, core, task } });
    expect(InstanceFleets.map(({ LaunchSpecifications }) => LaunchSpecifications)).toEqual([
      { OnDemandSpecification: { AllocationStrategy: 'lowest-price' } },
      { OnDemandSpecification: { AllocationStrategy: 'lowest-price' } },
      { SpotSpecification: expect.objectContaining({ AllocationStrategy: 'price-capacity-optimized' }) },
    ]);
    expect(InstanceFleets[2].InstanceTypeConfigs).toEqual([
      { InstanceType: 'm5.xlarge', EbsConfiguration: disk(64) },
      { InstanceType: 'm5.2xlarge', EbsConfiguration: disk(64), WeightedCapacity: 2 },
    ]);
  });

  it('from an override get a strategy once they have more than five types', async () => {
    const { InstanceFleets } = await instancesFor({}, { InstanceFleets: [fleet('MASTER', SIX_TYPES, 1)] });
    expect(InstanceFleets[0].LaunchSpecifications).toEqual({
      OnDemandSpecification: { AllocationStrategy: 'lowest-price' },
    });
  });

  it('are merged with an override by type', async () => {
    const LaunchSpecifications = { SpotSpecification: { TimeoutDurationMinutes: 30 } };
    const fleets = { primary: PRIMARY, core: { ...PRIMARY, spot: 2 } };
    const { InstanceFleets } = await instancesFor(
      { fleets },
      { InstanceFleets: [{ InstanceFleetType: 'CORE', LaunchSpecifications }] },
    );
    expect(InstanceFleets).toMatchObject([
      { InstanceFleetType: 'MASTER' },
      {
        TargetSpotCapacity: 2,
        LaunchSpecifications: {
          SpotSpecification: { TimeoutDurationMinutes: 30, TimeoutAction: 'SWITCH_TO_ON_DEMAND' },
        },
      },
    ]);
  });

  it.each([
    [{}, { Ec2SubnetIds: ['subnet-1', 'subnet-2'] }],
    [{ Ec2SubnetId: 'subnet-3' }, { Ec2SubnetId: 'subnet-3' }],
  ])('from an override have their subnets under one key, given %j', async (theirs, subnets) => {
    const InstanceFleets = [fleet('MASTER', ['m5.xlarge'], 1)];
    expect(await instancesFor({ subnet: ['subnet-1', 'subnet-2'] }, { InstanceFleets, ...theirs })).toEqual({
      InstanceFleets,
      ...subnets,
      KeepJobFlowAliveWhenNoSteps: true,
    });
  });
});

const weighted = { instanceTypes: ['m5.xlarge', 'm5.2xlarge'], weights: { 'm5.xlarge': 4, 'm5.2xlarge': 8 }, spot: 32 };

it.each<[number, object, object?]>([
  [160, {}, { InstanceGroups: [group('MASTER', 'm5.xlarge', 1), group('CORE', 'm5.4xlarge', 10)] }],
  [160, {}, { InstanceGroups: [group('CORE', 'm5.4xlarge', 10)] }],
  [24, {}, { MasterInstanceType: 'm5.xlarge', SlaveInstanceType: 'm5.2xlarge', InstanceCount: 4 }],
  [48, {}, { InstanceFleets: [fleet('MASTER', ['m5.xlarge'], 1), fleet('CORE', ['r5.4xlarge'], 3)] }],
  [8, { instanceCount: 1, primaryInstanceType: 'm5.2xlarge' }],
  [20, { taskGroups: { instanceCount: 3 } }],
  [32, { fleets: { primary: PRIMARY, core: weighted } }],
  [192, { instanceType: 'm5.metal' }],
  [384, { instanceType: 'm7i.metal-48xl' }],
])('runs Flink %i wide on %j with %j', async (parallelism, keys, Instances) => {
  const args = await stepArgsFor({ kind: 'flink' }, targetWith(keys, Instances));
  expect(args[args.indexOf('-p') + 1]).toBe(String(parallelism));
});

it('asks emr-spark-8 for no Hadoop, which it does not have', async () => {
  const { RunJobFlow } = await requestsFor({
    job: { kind: 'spark' },
    target: { ...TRANSIENT, release: 'emr-spark-8.0.0' },
  });
  expect(RunJobFlow.Applications).toEqual([{ Name: 'Spark' }]);
});
