import { expect, it } from 'vitest';
import { HOME } from '../place.ts';
import { parseCall } from '../wire/call.ts';
import { createAudit } from './audit.ts';
import { needsOf } from './needs.ts';
import type { Statement } from './policy.ts';
import { mistakesIn } from './reference.ts';

const ROLE = 'arn:aws:iam::123456789012:role/caller';
const JOB_ROLE = 'arn:aws:iam::123456789012:role/job';
const roleWith = (...statements: Statement[]) => ({ logicalId: 'Role', arn: ROLE, statements, foreignPolicies: [] });
const allow = (
  Action: string | string[],
  Resource: string | string[],
  Condition?: Statement['Condition'],
): Statement => ({
  Effect: 'Allow',
  Action,
  Resource,
  Condition,
});
const call = (service: string, operation: string, input: object) => ({
  ...HOME,
  role: ROLE,
  service,
  operation,
  input,
});
const EMR = 'arn:aws:elasticmapreduce:us-east-1:123456789012';
const APPLICATIONS = 'arn:aws:emr-serverless:us-east-1:123456789012:/applications';

it('asks for both sides of a recorded copy, with their keys', () => {
  const headers = {
    authorization: 'AWS4-HMAC-SHA256 Credential=test/20260101/us-east-1/s3/aws4_request, Signature=0',
    'x-amz-copy-source': 'jars/a%20b.jar?versionId=7',
    'x-amz-server-side-encryption': 'aws:kms',
    'x-amz-server-side-encryption-aws-kms-key-id': 'new-key',
  };
  const copy = parseCall({ method: 'PUT', path: '/staging/c.jar', query: new URLSearchParams(), headers, body: '' });
  const needs = needsOf({ ...HOME, ...copy }, { kmsKeyOf: () => 'old-key' });
  expect(needs.map(({ action, resource }) => `${action} ${resource}`)).toEqual([
    's3:PutObject arn:aws:s3:::staging/c.jar',
    'kms:GenerateDataKey new-key',
    's3:GetObjectVersion arn:aws:s3:::jars/a b.jar',
    'kms:Decrypt old-key',
  ]);
});

it('misses PassRole to the wrong service, and tagging of the run', () => {
  const role = roleWith(
    allow('emr-serverless:*', `${APPLICATIONS}/app`),
    allow('iam:PassRole', '*', { StringEquals: { 'iam:PassedToService': 'ec2.amazonaws.com' } }),
  );
  const start = call('emr-serverless', 'StartJobRun', {
    applicationId: 'app',
    executionRoleArn: JOB_ROLE,
    tags: { a: 'b' },
  });
  expect(createAudit([role]).check(start)).toMatchObject([
    { action: 'iam:PassRole', resource: JOB_ROLE },
    { action: 'emr-serverless:TagResource', resource: `${APPLICATIONS}/app/jobruns/new` },
  ]);
});

it('judges each cluster by its tags, and lets a denial win', () => {
  const role = roleWith(allow('elasticmapreduce:Terminate*', '*', { Null: { 'aws:ResourceTag/owner': 'false' } }), {
    ...allow('*', `${EMR}:cluster/j-KEPT`),
    Effect: 'Deny',
  });
  const terminate = call('emr', 'TerminateJobFlows', { JobFlowIds: ['j-OURS', 'j-THEIRS', 'j-KEPT'] });
  const refused = createAudit([role]).check(terminate, {
    tagsOf: (arn) => (arn.endsWith('THEIRS') ? undefined : { owner: 'us' }),
  });
  expect(refused.map(({ resource }) => resource)).toEqual([`${EMR}:cluster/j-THEIRS`, `${EMR}:cluster/j-KEPT`]);
});

it.each([
  ['s3:GetObject', 'arn:aws:s3:::jars/a/*', 0],
  ['s3:ListBucket', 'arn:aws:s3:::jars', 0],
  ['dynamodb:Query', 'arn:aws:dynamodb:us-east-1:123456789012:table/ledger/index/*', 0],
  ['states:DescribeExecution', 'arn:aws:states:us-east-1:123456789012:execution:run:*', 0],
  ['logs:PutLogEvents', 'arn:aws:logs:us-east-1:123456789012:log-group:/aws/lambda/poll:*', 0],
  ['emr-serverless:GetJobRun', `${APPLICATIONS}/*`, 0],
  ['emr-serverless:GetJobRun', `${APPLICATIONS}/*/jobruns/*`, 0],
  ['emr-serverless:GetJobRun', `${APPLICATIONS}/app`, 1],
  ['s3:CopyObject', '*', 1],
  ['s3:GetObject', 'arn:aws:s3:::jars', 1],
  ['s3:ListBucket', 'arn:aws:s3:::jars/*', 1],
  ['elasticmapreduce:RunJobFlow', `${EMR}:cluster/*`, 1],
  ['states:DescribeExecution', 'arn:aws:states:us-east-1:123456789012:stateMachine:run', 1],
])("finds in %s on %s, by AWS's reference, %i mistakes", async (action, resource, count) => {
  expect(await mistakesIn(roleWith(allow(action, resource)))).toHaveLength(count);
});
