import { expect, it } from 'vitest';
import { CATALOG, CLUSTER, definitionWith, problemsIn, ROLE, SERVERLESS, TRANSIENT } from './definitions.ts';

const BORROWED = { kind: 'serverless', application: '00f1abc' };
const IMAGE = '123456789012.dkr.ecr.eu-west-1.amazonaws.com/etl:latest';
const FLEET = { instanceTypes: 'm5.xlarge' };
const KERBEROS = { realm: 'EC2.INTERNAL', adminPassword: { secret: 'kdc' } };

it.each<[object, RegExp]>([
  [{ kind: 'serverless' }, /either application or release\./],
  [{ ...SERVERLESS, ...BORROWED }, /not both/],
  [{ ...BORROWED, application: 'My App' }, /application's id/],
  [{ ...BORROWED, architecture: 'arm64' }, /^target\.architecture: .*never changed/],
  [{ ...BORROWED, overrides: { CreateApplication: {} } }, /never changed/],
  [{ ...SERVERLESS, region: 'Ireland' }, /a Region/],
  [{ ...SERVERLESS, release: '6.5' }, /emr-6\.6\.0 or later/],
  [{ ...SERVERLESS, image: 'python:3.12' }, /private ECR/],
  [{ ...SERVERLESS, image: IMAGE, release: '6.8' }, /emr-6\.9\.0 or later/],
  [{ ...SERVERLESS, maxConcurrentRuns: 5, release: '6.15' }, /emr-7\.0\.0 or later/],
  [{ ...SERVERLESS, keepWarm: 'forever' }, /Only a borrowed/],
  [{ ...SERVERLESS, autoStop: '30s' }, /1m to 7d/],
  [{ ...SERVERLESS, autoStop: '1h', keepWarm: '60m' }, /shorter than autoStop/],
  [{ ...SERVERLESS, assumeRole: { arn: ROLE } }, /give role too/],
  [{ ...SERVERLESS, requests: { timeout: '31s' } }, /1s to 30s/],
  [{ kind: 'cluster' }, /either id or name\./],
  [{ ...CLUSTER, id: 'etl' }, /cluster's id/],
  [{ ...CLUSTER, tags: { team: 'data' } }, /go with name/],
  [{ ...TRANSIENT, fleets: { primary: FLEET }, instanceCount: 2 }, /either fleets or/],
  [{ ...TRANSIENT, fleets: { primary: { ...FLEET, spot: 2 } } }, /one instance/],
  [{ ...TRANSIENT, subnet: ['subnet-1', 'subnet-2'] }, /only with fleets/],
  [{ ...TRANSIENT, securityGroups: { primary: 'sg-1' } }, /primary and core together/],
  [{ ...TRANSIENT, bootstrap: [{ name: 'a' }] }, /^target\.bootstrap\[0\]: Give either path or script/],
  [{ ...TRANSIENT, kerberos: KERBEROS }, /give securityConfiguration too/],
  [{ ...TRANSIENT, kerberos: { ...KERBEROS, adminPassword: 'x' } }, /Secrets Manager/],
  [{ ...TRANSIENT, role: ROLE }, /give securityConfiguration too/],
  [{ ...TRANSIENT, role: ROLE, securityConfiguration: 'a', release: '6.6' }, /emr-6\.7\.0 or later/],
  [{ ...TRANSIENT, keepWarm: '7d' }, /to 6d/],
  [{ ...TRANSIENT, keepWarm: '1h', release: '6.0' }, /idle timeout/],
  [{ ...TRANSIENT, assumeRole: { arn: ROLE }, serviceRole: 'emr' }, /give instanceProfile too/],
  [
    { ...TRANSIENT, configurations: { 'spark-defaults': { 'spark.yarn.submit.waitAppCompletion': false } } },
    /report success/,
  ],
  [{ ...TRANSIENT, overrides: { RunJobFlow: { Instances: [] } } }, /Give a map/],
  [{ ...TRANSIENT, overrides: { RunJobFlow: { Instances: null } } }, /no value/],
])('refuses the target %j', (target, problem) => {
  expect(problemsIn(definitionWith({ target }))).toEqual([expect.stringMatching(problem)]);
});

it.each<[string, object, string]>([
  ['StartJobRun.clientToken', SERVERLESS, 'tags'],
  ['StartJobRun.name', SERVERLESS, 'job.name'],
  ['StartJobRun.applicationId', SERVERLESS, 'target.application'],
  ['StartJobRun.executionRoleArn', SERVERLESS, 'target.role'],
  ['CreateApplication.name', SERVERLESS, 'target.application'],
  ['CreateApplication.autoStopConfiguration.enabled', SERVERLESS, 'target.autoStop'],
  ['AddJobFlowSteps.JobFlowId', CLUSTER, 'target.id'],
  ['AddJobFlowSteps.Steps', CLUSTER, 'steps'],
  ['AddJobFlowSteps.ExecutionRoleArn', CLUSTER, 'target.role'],
  ['Step.Name', CLUSTER, 'job.name'],
  ['Step.ActionOnFailure', CLUSTER, 'steps'],
  ['RunJobFlow.ServiceRole', TRANSIENT, 'target.serviceRole'],
  ['RunJobFlow.JobFlowRole', TRANSIENT, 'target.instanceProfile'],
  ['RunJobFlow.KerberosAttributes', TRANSIENT, 'target.kerberos'],
  ['RunJobFlow.Instances.KeepJobFlowAliveWhenNoSteps', TRANSIENT, 'target.keepWarm'],
  ['ProvisionProduct.ProvisionToken', CATALOG, 'target.name'],
  ['ProvisionProduct.ProvisionedProductName', CATALOG, 'target.name'],
])('refuses to override %s, and names the key to use', (field, target, key) => {
  const overrides = field.split('.').reduceRight<unknown>((inner, name) => ({ [name]: inner }), false);
  expect(problemsIn(definitionWith({ target: { ...target, overrides } }))).toEqual([
    expect.stringMatching(`^target.overrides.${field}: .*Use ${key}`),
  ]);
});

it.each<object>([
  { ...BORROWED, image: IMAGE, keepWarm: 'Forever' },
  { ...SERVERLESS, image: IMAGE, release: '6.10' },
  { ...SERVERLESS, overrides: { StartJobRun: { retryPolicy: { maxAttempts: 2 } } } },
  { kind: 'cluster', name: 'ETL prod', tags: { 'aws:cloudformation:stack-name': 'etl' }, role: ROLE },
  { ...TRANSIENT, assumeRole: { arn: ROLE, externalId: 12345 }, serviceRole: ROLE, instanceProfile: 'nodes' },
  { ...TRANSIENT, fleets: { primary: FLEET }, subnet: ['subnet-1', 'subnet-2'], keepWarm: '6d' },
])('accepts the target %j', (target) => {
  expect(problemsIn(definitionWith({ target }))).toEqual([]);
});
