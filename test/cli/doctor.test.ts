import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { definitionOn, spark } from '../runs/scenario.ts';
import { xml } from '../simulation/aws/wire/reply.ts';
import { dropjar } from './command.ts';
import { ACCOUNT, commandsIn, examine, findingsOf } from './examination.ts';
import { json, type Replies, result } from './loopback-aws.ts';

it('reports a check that it may not make as unchecked', async () => {
  expect(await examine(definitionOn('serverless'), {})).toEqual({
    Credentials: 'passed',
    Stack: 'unchecked',
    'Dead letters': 'unchecked',
    'vCPU quota': 'unchecked',
  });
});

it('passes nothing but the credentials when every look-up is denied', async () => {
  const arn = (service, resource, region = '') => `arn:aws:${service}:${region}:${ACCOUNT}:${resource}`;
  const topic = arn('sns', 'news', 'us-east-1');
  const [role, policy] = [arn('iam', 'role/a'), arn('iam', 'policy/a')];
  const kerberos = { realm: 'EC2.INTERNAL', adminPassword: { secret: 'kdc' } };
  const nodes = { role, serviceRole: 'b', instanceProfile: 'c', market: 'spot', securityConfiguration: 'd', kerberos };
  const image = `${ACCOUNT}.dkr.ecr.us-east-1.amazonaws.com/ratings:1`;
  const top = {
    storage: { bucket: 'films', staging: 's3://far/staging/', kmsKey: arn('kms', 'key/1', 'us-east-1') },
    iam: { permissionsBoundary: policy, cloudFormationRole: role },
    network: { subnets: 'subnet-1', securityGroups: 'sg-1' },
    alarms: { topic },
  };
  for (const [kind, target] of [
    ['serverless', { role, image, logs: 's3://far/logs/' }],
    ['transient', nodes],
  ]) {
    const found = Object.entries(await examine(definitionOn(kind, { target, notify: { topic } }, top), {}));
    expect(found.filter(([, status]) => status !== 'unchecked')).toEqual([['Credentials', 'passed']]);
    expect(found.length).toBeGreaterThan(20);
  }
});

it.each([
  ['CREATE_COMPLETE', 'A shop', 'failed', "does not look like dropjar's"],
  ['ROLLBACK_COMPLETE', 'dropjar runs jobs on Amazon EMR', 'failed', 'run `dropjar deploy` again'],
  ['UPDATE_ROLLBACK_FAILED', 'dropjar runs jobs on Amazon EMR', 'failed', 'continue-update-rollback'],
])('finds a stack that is %s, described as "%s"', async (StackStatus, Description, status, text) => {
  const Outputs = Description === 'A shop' ? { member: { OutputKey: 'Url', OutputValue: 'x' } } : undefined;
  const { Stack } = await findingsOf(definitionOn('serverless'), {
    DescribeStacks: result('DescribeStacks', { Stacks: { member: { StackStatus, Description, Outputs } } }),
  });
  expect(Stack.status).toBe(status);
  expect(Stack.detail + Stack.advice).toContain(text);
});

it('exits 1 without an account, and still checks the machine', async () => {
  const { code, stdout } = await dropjar(['doctor', '--json'], { env: { PATH: '', JAVA_HOME: undefined } });
  const statuses = Object.fromEntries(JSON.parse(stdout).checks.map(({ name, status }) => [name, status]));
  expect(code).toBe(1);
  expect(statuses).toMatchObject({ Node: 'passed', Java: 'failed', Credentials: 'failed', 'The account': 'unchecked' });
});

it.each([
  ['0', 'passed'],
  ['2', 'failed'],
])('takes %s dead letters as %s', async (count, status) => {
  const Outputs = { member: { OutputKey: 'Dropjar', OutputValue: '{"deadLetterQueueUrl": "dead-letters"}' } };
  const found = await examine(definitionOn('serverless'), {
    DescribeStacks: result('DescribeStacks', { Stacks: { member: { StackStatus: 'UPDATE_COMPLETE', Outputs } } }),
    GetQueueAttributes: json({ Attributes: { ApproximateNumberOfMessages: count } }),
  });
  expect(found).toMatchObject({ Stack: 'passed', 'Dead letters': status });
});

describe('what is borrowed', () => {
  it.each([
    ['STOPPED', 'passed'],
    ['TERMINATED', 'failed'],
  ])('an application that is %s: %s', async (state, status) => {
    const source = definitionOn('serverless', { target: { application: '00f1', release: undefined } });
    const found = await examine(source, { '/applications/00f1': json({ application: { state } }) });
    expect(found['Application 00f1']).toBe(status);
  });

  it.each([
    ['data', 'passed'],
    ['web', 'failed'],
  ])('a cluster by name, with the tag team=%s: %s', async (team, status) => {
    const Cluster = {
      Id: 'j-1',
      Status: { State: 'WAITING' },
      LogUri: 's3://logs/',
      Tags: [{ Key: 'team', Value: 'data' }],
    };
    const found = await examine(definitionOn('cluster', { target: { tags: { team } } }), {
      ListClusters: json({ Clusters: [{ Id: 'j-1', Name: 'etl' }] }),
      DescribeCluster: json({ Cluster }),
    });
    expect(found[`Cluster etl team=${team}`]).toBe(status);
  });
});

describe("a transient cluster's network", () => {
  const TAG = 'for-use-with-amazon-emr-managed-policies';
  const tagSet = { item: { key: TAG, value: 'true' } };
  const ec2 = (set, ...item) => [200, xml('Response', { [set]: { item } })];
  const tagging = (...ids) => ['aws', 'ec2', 'create-tags', '--resources', ...ids, '--tags', `Key=${TAG},Value=true`];
  const replies: Replies = {
    DescribeSubnets: ec2('subnetSet', { subnetId: 'subnet-1', vpcId: 'vpc-1', tagSet }, { subnetId: 'subnet-2' }),
    DescribeVpcs: ec2('vpcSet', { vpcId: 'vpc-1' }),
    DescribeSecurityGroups: (input) =>
      ec2('securityGroupInfo', { groupId: input['Filter.2.Value.1'] === 'ElasticMapReduce-*' ? 'sg-old' : 'sg-1' }),
  };
  const target = { subnet: 'subnet-1', securityGroups: { additional: 'sg-1' } };

  it("needs EMR's tag on subnets and groups, and on the VPC and EMR's older groups when it names none", async () => {
    const found = await findingsOf(definitionOn('transient', { target }), replies);
    expect(found['Subnet subnet-1'].status).toBe('passed');
    expect(found['Security group sg-1'].status).toBe('failed');
    expect(commandsIn(found['VPC of subnet-1'])).toEqual([[...tagging('vpc-1', 'sg-old'), '--region', 'us-east-1']]);
  });

  it("is only a warning under the user's own service role, unless another pipeline uses the stack's", async () => {
    const source = definitionOn('transient', { target: { ...target, serviceRole: 'emr' } });
    expect(await examine(source, replies)).toMatchObject({ 'Security group sg-1': 'warning' });
    const pipelines = { other: definitionOn('transient', { target }).pipelines.ratings, ...source.pipelines };
    expect(await examine({ pipelines }, replies)).toMatchObject({ 'Security group sg-1': 'failed' });
  });

  it('is the default VPC for the Flink example, and one command makes that ready', async () => {
    const example = parse(readFileSync(join(import.meta.dirname, '../../examples/flink/pipelines.yml'), 'utf8'));
    const { Subnet } = await findingsOf(example, replies, { profile: "data's" });
    expect(Subnet.status).toBe('failed');
    const flags = ['--region', 'us-east-1', '--profile', "data's"];
    expect(commandsIn(Subnet)).toEqual([[...tagging('subnet-2', 'vpc-1', 'sg-old'), ...flags]]);
    const withoutVpc = await findingsOf(example, { DescribeVpcs: ec2('vpcSet') });
    expect(withoutVpc.Subnet).toMatchObject({ status: 'failed', advice: expect.stringContaining('target.subnet') });
  });

  it('fails for a subnet that does not exist', async () => {
    const found = await examine(definitionOn('transient', { target }), { DescribeSubnets: ec2('subnetSet') });
    expect(found).toMatchObject({ 'Subnet subnet-1': 'failed', 'VPC of subnet-1': 'unchecked' });
  });
});

describe('vCPU quotas', () => {
  const MAX = 'spark.dynamicAllocation.maxExecutors';
  const quota = (QuotaName, Value) => ({
    ListServiceQuotas: json({ Quotas: [] }),
    ListAWSDefaultServiceQuotas: json({ Quotas: [{ QuotaName, QuotaCode: 'L-1', Value }] }),
  });
  const askedFor = ({ advice = '' }) => /--quota-code L-1 --desired-value (\d+)/.exec(advice)?.[1];

  it.each([
    [16, {}, {}, 'warning', '32'],
    [16, {}, { overlap: 'queue' }, 'passed', undefined],
    [16, {}, { overlap: 'queue', maxConcurrent: 3 }, 'warning', '48'],
    [16, {}, { target: { maximumCapacity: { cpu: 16, memory: '64g' } } }, 'passed', undefined],
    [1000, {}, {}, 'warning', undefined],
    [16, { [MAX]: 10 }, {}, 'warning', '88'],
    [88, { [MAX]: 10 }, {}, 'passed', undefined],
    [32, { 'spark.dynamicAllocation.enabled': false }, {}, 'passed', undefined],
    [16, { 'spark.executor.instances': 10 }, {}, 'failed', '88'],
  ])(
    'of %i on EMR Serverless, for a job with %j in a pipeline with %j: %s',
    async (value, conf, pipeline, status, more) => {
      const source = definitionOn('serverless', { job: spark({ conf }), ...pipeline });
      const { 'vCPU quota': found } = await findingsOf(source, quota('Max concurrent vCPUs per account', value));
      expect([found.status, askedFor(found)]).toEqual([status, more]);
    },
  );

  it.each([
    [5, { instanceCount: 2 }, 'failed', '16'],
    [8, { instanceCount: 2 }, 'warning', '16'],
    [8, { instanceCount: 9, market: 'spot' }, 'passed', undefined],
    [64, { instanceType: 'm99.xlarge' }, 'failed', undefined],
  ])('of %i on EC2, for a cluster with %j: %s', async (value, target, status, more) => {
    const item = { instanceType: 'm5.xlarge', vCpuInfo: { defaultVCpus: 4 } };
    const { 'EC2 vCPU quota': found } = await findingsOf(definitionOn('transient', { target }), {
      ...quota('Running On-Demand Standard (A, C, D, H, I, M, R, T, Z) instances', value),
      DescribeInstanceTypes: [200, xml('Response', { instanceTypeSet: { item } })],
    });
    expect([found.status, askedFor(found)]).toEqual([status, more]);
  });
});
