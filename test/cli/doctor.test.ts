import { describe, expect, it } from 'vitest';
import { examineAccount } from '../../cli/doctor/account.ts';
import { connector } from '../../shared/aws/connect.ts';
import { parseDefinition } from '../../shared/config/load.ts';
import { definitionOn, spark } from '../runs/scenario.ts';
import { xml } from '../simulation/aws/wire/reply.ts';
import { dropjar } from './command.ts';
import { json, type Replies, refusal, result, serveAws } from './loopback-aws.ts';

const ACCOUNT = '123456789012';
const S3_NAMESPACE = 'http://s3.amazonaws.com/doc/2006-03-01/';
const SIGNED_IN = { GetCallerIdentity: result('GetCallerIdentity', { Account: ACCOUNT, Arn: 'me' }) };

/** Each check's status, by its name. */
async function examine(source: object, replies: Replies) {
  const endpoint = await serveAws({ ...SIGNED_IN, ...replies });
  const account = { region: 'us-east-1', aws: connector('us-east-1', (config) => ({ ...config, endpoint })) };
  const definition = parseDefinition(JSON.stringify({ version: 1, ...source }));
  const findings = await examineAccount(async () => account, 'dropjar-dev', definition);
  return Object.fromEntries(findings.map(({ name, status }) => [name, status]));
}

it('reports a check that it may not make as unchecked', async () => {
  expect(await examine(definitionOn('serverless'), {})).toEqual({
    Credentials: 'passed',
    Stack: 'unchecked',
    'Dead letters': 'unchecked',
    'vCPU quota': 'unchecked',
  });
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

it.each([
  ['', { EventBridgeConfiguration: '' }, 'passed'],
  ['eu-west-1', {}, 'failed'],
])('judges an existing bucket in "%s" with %j as %s', async (region, notifications, status) => {
  const found = await examine(definitionOn('serverless', {}, { storage: { bucket: 'films' } }), {
    '/films/?location=': [200, `<LocationConstraint xmlns="${S3_NAMESPACE}">${region}</LocationConstraint>`],
    '/films/?notification=': [200, xml('NotificationConfiguration', notifications)],
  });
  expect(found).toMatchObject({ 'Bucket films': status, 'EventBridge on films': status });
});

it('finds roles and instance profiles that are missing, or trust another service', async () => {
  const Statement = {
    Effect: 'Allow',
    Action: 'sts:AssumeRole',
    Principal: { Service: 'elasticmapreduce.amazonaws.com' },
  };
  const Role = { RoleName: 'emr', AssumeRolePolicyDocument: encodeURIComponent(JSON.stringify({ Statement })) };
  const [gone, elsewhere] = [`arn:aws:iam::${ACCOUNT}:role/gone`, 'arn:aws:iam::999999999999:role/emr'];
  const replies: Replies = {
    GetRole: ({ RoleName }) => (RoleName === 'emr' ? result('GetRole', { Role }) : refusal('NoSuchEntity', '', 404)),
    GetInstanceProfile: result('GetInstanceProfile', { InstanceProfile: { Roles: { member: Role } } }),
  };
  const on = (kind: string, target: object) => examine(definitionOn(kind, { target }), replies);

  expect(await on('transient', { serviceRole: 'emr', instanceProfile: 'nodes' })).toMatchObject({
    'Service role emr': 'passed',
    'Instance profile nodes': 'failed',
  });
  expect(await on('serverless', { role: gone })).toMatchObject({ [`Job role ${gone}`]: 'failed' });
  expect(await on('serverless', { role: elsewhere })).toMatchObject({ [`Job role ${elsewhere}`]: 'unchecked' });
});

it("looks for EMR's tag on subnets and security groups, and on the VPC when EMR makes the groups", async () => {
  const tagSet = { item: { key: 'for-use-with-amazon-emr-managed-policies', value: 'true' } };
  const replies: Replies = {
    DescribeSubnets: [200, xml('Response', { subnetSet: { item: { vpcId: 'vpc-1', tagSet } } })],
    DescribeVpcs: [200, xml('Response', { vpcSet: { item: { vpcId: 'vpc-1' } } })],
    DescribeSecurityGroups: [200, xml('Response', { securityGroupInfo: { item: { groupId: 'sg-1' } } })],
  };
  const target = { subnet: 'subnet-1', securityGroups: { additional: 'sg-1' } };
  expect(await examine(definitionOn('transient', { target }), replies)).toMatchObject({
    'Subnet subnet-1': 'passed',
    'Security group sg-1': 'failed',
    'VPC of subnet-1': 'failed',
  });
  const withOwnRole = definitionOn('transient', { target: { ...target, serviceRole: 'emr' } });
  expect(await examine(withOwnRole, replies)).toMatchObject({ 'Security group sg-1': 'warning' });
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

it.each([
  [{}, 'passed'],
  [{ 'spark.dynamicAllocation.maxExecutors': 10 }, 'warning'],
  [{ 'spark.executor.instances': 10 }, 'failed'],
])('judges a quota of 16 vCPUs against %j as %s', async (conf, status) => {
  const found = await examine(definitionOn('serverless', { job: spark({ conf }) }), {
    ListServiceQuotas: json({ Quotas: [] }),
    ListAWSDefaultServiceQuotas: json({ Quotas: [{ QuotaName: 'Max concurrent vCPUs per account', Value: 16 }] }),
  });
  expect(found['vCPU quota']).toBe(status);
});
