import { expect, it } from 'vitest';
import { dropjar, folderWith } from '../cli/command.ts';
import { json, refusal, result, serveAws } from '../cli/loopback-aws.ts';
import { accountWith, CHANGES, OURS } from '../cli/loopback-stack.ts';

const STACK = 'dropjar-selftest-0a1b2c';
const NO_STACK = refusal('ValidationError', 'Stack does not exist');
const IDENTITY = result('GetCallerIdentity', { Account: '123456789012', Arn: 'arn:aws:iam::123456789012:user/me' });

async function selftest(args, replies) {
  const calls = [];
  const env = { AWS_ENDPOINT_URL: await serveAws(replies, calls) };
  const { code, stdout } = await dropjar(['selftest', '--json', ...args], {
    env,
    cwd: folderWith({ 'notes.txt': 'mine' }),
  });
  return { code, answer: JSON.parse(stdout), calls };
}

it.each([
  [['--clean-up', 'dropjar-prod'], "dropjar-prod is not a selftest's stack."],
  [['--pipeline', 'other'], 'There is no pipeline other.'],
  [['--report', 'notes.txt'], "is not a selftest's report"],
  [['--report', 'no/such/folder.json'], 'The report cannot be written'],
])('refuses %j before it has changed anything', async (args, message) => {
  const { code, answer, calls } = await selftest(args, { GetCallerIdentity: IDENTITY, DescribeStacks: NO_STACK });
  expect(answer.error.message).toContain(message);
  expect(code).toBe(2);
  expect(calls.filter(({ operation }) => !/^(Get|Describe)/.test(operation))).toEqual([]);
});

it('deletes what it can of a deleted stack, and says what is left and how to finish', async () => {
  const event = (ResourceType, PhysicalResourceId, ResourceStatus) => ({
    ResourceType,
    PhysicalResourceId,
    ResourceStatus,
  });
  const member = [
    event('AWS::S3::Bucket', 'code', 'DELETE_COMPLETE'),
    event('AWS::S3::Bucket', 'data', 'DELETE_SKIPPED'),
    event('AWS::DynamoDB::Table', 'ledger', 'DELETE_SKIPPED'),
    event('AWS::S3::Bucket', 'code', 'CREATE_COMPLETE'),
  ];
  const { code, answer, calls } = await selftest(['--clean-up', STACK], {
    DescribeStacks: NO_STACK,
    ListStacks: result('ListStacks', { StackSummaries: { member: [{ StackName: STACK, StackId: 'its-id' }] } }),
    DescribeStackEvents: result('DescribeStackEvents', { StackEvents: { member } }),
    DescribeLogGroups: json({ logGroups: [{ logGroupName: `/aws/lambda/${STACK}-poll` }] }),
    DeleteTable: json({}),
    DeleteLogGroup: json({}),
  });

  expect(code).toBe(1);
  expect(answer.checks).toMatchObject([{ name: 'clean-up', status: 'failed' }]);
  expect(answer.checks[0].detail.split('\n')).toEqual([
    'These are left:',
    expect.stringMatching(/^- the bucket data: /),
    `To finish: dropjar selftest --clean-up ${STACK} --region us-east-1 --stage dev`,
  ]);
  expect(calls.filter(({ operation }) => operation.startsWith('Delete')).map(({ input }) => input)).toEqual([
    { TableName: 'ledger' },
    { logGroupName: `/aws/lambda/${STACK}-poll` },
  ]);
});

it('keeps the ledger of a stack that cannot be removed, and says why it cannot', async () => {
  const member = {
    ResourceType: 'AWS::DynamoDB::Table',
    PhysicalResourceId: 'ledger',
    ResourceStatus: 'CREATE_COMPLETE',
  };
  const { answer, calls } = await selftest(['--clean-up', STACK], {
    ...accountWith({ ...OURS, StackName: STACK, EnableTerminationProtection: true }),
    DescribeStackEvents: result('DescribeStackEvents', { StackEvents: { member } }),
  });
  expect(answer.checks[0].detail).toMatch(
    /- the stack .*--no-enable-termination-protection\n- the DynamoDB table ledger\n/,
  );
  expect(calls.filter(({ operation }) => CHANGES.test(operation))).toEqual([]);
});
