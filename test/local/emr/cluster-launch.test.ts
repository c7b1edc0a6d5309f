import type { RunJobFlowInput } from '@aws-sdk/client-emr';
import { describe, expect, it } from 'vitest';
import { ClusterAccount, ONE_NODE, step } from './cluster-account.ts';

const KerberosAttributes = { Realm: 'EC2.INTERNAL', KdcAdminPassword: 'not-a-real-password' };
const FLEET = {
  InstanceFleetType: 'MASTER' as const,
  TargetSpotCapacity: 1,
  InstanceTypeConfigs: [{ InstanceType: 'm5.xlarge' }],
};
const GROUP = { InstanceRole: 'MASTER' as const, InstanceType: 'm5.xlarge', InstanceCount: 1 };
const SIX_TYPES = [2, 4, 8, 12, 16, 24].map((size) => ({ InstanceType: `m5.${size}xlarge` }));

async function withSecurity(document: object): Promise<ClusterAccount> {
  const aws = new ClusterAccount();
  await aws.emr.createSecurityConfiguration({ Name: 'secure', SecurityConfiguration: JSON.stringify(document) });
  return aws;
}

describe('RunJobFlow', () => {
  it.each<[string, Partial<RunJobFlowInput>]>([
    ['Name', { Name: 'a$b' }],
    ['exactly one of', { Instances: { ...ONE_NODE, InstanceFleets: [FLEET] } }],
    ['Ec2SubnetIds', { Instances: { ...ONE_NODE, Ec2SubnetIds: ['subnet-1'] } }],
    ['given together', { Instances: { ...ONE_NODE, EmrManagedMasterSecurityGroup: 'sg-1' } }],
    ['exactly one of', { Instances: { InstanceGroups: [GROUP], InstanceFleets: [FLEET] } }],
    ['1 or 3 master', { Instances: { InstanceGroups: [{ ...GROUP, InstanceRole: 'CORE' }] } }],
    ['only one instance group', { Instances: { InstanceGroups: [GROUP, GROUP] } }],
    ['at most 5 instance types', { Instances: { InstanceFleets: [{ ...FLEET, InstanceTypeConfigs: SIX_TYPES }] } }],
    [
      'duplicate instance types',
      { Instances: { InstanceFleets: [{ ...FLEET, InstanceTypeConfigs: [SIX_TYPES[0], SIX_TYPES[0]] }] } },
    ],
    ['Hadoop is invalid', { ReleaseLabel: 'emr-spark-8.0.0', Applications: [{ Name: 'Hadoop' }] }],
    ['spark is given more than once', { Configurations: [{ Classification: 'spark' }, { Classification: 'spark' }] }],
    [
      'export is given more than once',
      {
        Configurations: [
          { Classification: 'spark-env', Configurations: [{ Classification: 'export' }, { Classification: 'export' }] },
        ],
      },
    ],
    ['InstanceProfile', { JobFlowRole: undefined }],
    ['auto-termination', { ReleaseLabel: 'emr-6.0.0', AutoTerminationPolicy: { IdleTimeout: 60 } }],
    ['Kerberos', { KerberosAttributes }],
    ['does not exist', { SecurityConfiguration: 'missing' }],
  ])('refuses a request, saying "%s"', async (text, request) => {
    const launch = new ClusterAccount().withCluster(request);
    await expect(launch).rejects.toMatchObject({ name: 'ValidationException', message: expect.stringContaining(text) });
  });

  it('takes instance fleets', async () => {
    const aws = await new ClusterAccount().withCluster({
      Instances: { InstanceFleets: [FLEET], Ec2SubnetIds: ['subnet-1'] },
    });
    expect((await aws.cluster())?.InstanceCollectionType).toBe('INSTANCE_FLEET');
    const { InstanceFleets } = await aws.emr.listInstanceFleets({ ClusterId: aws.clusterId });
    expect(InstanceFleets).toMatchObject([{ InstanceFleetType: 'MASTER', TargetSpotCapacity: 1 }]);
  });

  it('takes more than five types in a fleet that has an allocation strategy', async () => {
    const SpotSpecification = {
      TimeoutDurationMinutes: 10,
      TimeoutAction: 'TERMINATE_CLUSTER',
      AllocationStrategy: 'diversified',
    };
    const fleet = { ...FLEET, InstanceTypeConfigs: SIX_TYPES, LaunchSpecifications: { SpotSpecification } };
    const aws = await new ClusterAccount().withCluster({ Instances: { InstanceFleets: [fleet] } });
    expect((await aws.cluster())?.InstanceCollectionType).toBe('INSTANCE_FLEET');
  });

  it('takes a Kerberos configuration only with its attributes, and never shows the password', async () => {
    const aws = await withSecurity({
      AuthenticationConfiguration: { KerberosConfiguration: { Provider: 'ClusterDedicatedKdc' } },
    });
    expect((await aws.emr.describeSecurityConfiguration({ Name: 'secure' })).SecurityConfiguration).toContain('Kdc');
    await expect(aws.withCluster({ SecurityConfiguration: 'secure' })).rejects.toThrow('given together');
    await aws.withCluster({ SecurityConfiguration: 'secure', KerberosAttributes });
    expect((await aws.cluster())?.KerberosAttributes).toEqual({ Realm: 'EC2.INTERNAL', KdcAdminPassword: '********' });
  });

  it('makes a cluster that takes runtime roles only when its security configuration allows them', async () => {
    const aws = await withSecurity({
      AuthorizationConfiguration: { IAMConfiguration: { EnableApplicationScopedIAMRole: true } },
    });
    const ExecutionRoleArn = 'arn:aws:iam::000000000000:role/step';
    const add = (): Promise<unknown> =>
      aws.emr.addJobFlowSteps({ JobFlowId: aws.clusterId, Steps: [step()], ExecutionRoleArn });
    await aws.withCluster();
    await expect(add()).rejects.toThrow('EnableApplicationScopedIAMRole');
    await aws.withCluster({ SecurityConfiguration: 'secure' });
    await add();
    expect(aws.standIn.steps()).toMatchObject([{ executionRoleArn: ExecutionRoleArn }]);
  });
});
