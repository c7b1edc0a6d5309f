import { type Replies, refusal, result } from './loopback-aws.ts';

export const ACCOUNT = '111122223333';
export const STACK_ID = `arn:aws:cloudformation:us-east-1:${ACCOUNT}:stack/dropjar-dev/1`;
export const OURS = { Description: 'dropjar runs jobs on Amazon EMR' };
export const CHANGES = /^(Create|Update|Delete|Execute)|\?delete|PutObject/;

/** A stack with no outputs, in an account that lets it be deleted. `files` are the keys in its code bucket. */
export function accountWith(stack: object, { resources = [], files = [] } = {}): Replies {
  let described = { StackName: 'dropjar-dev', StackId: STACK_ID, StackStatus: 'ROLLBACK_COMPLETE', ...stack };
  const summaries = resources.map((id) => ({ LogicalResourceId: id, PhysicalResourceId: 'code' }));
  const versions = files.map((key) => `<Version><Key>${key}</Key></Version>`).join('');
  return {
    GetCallerIdentity: result('GetCallerIdentity', { Account: ACCOUNT, Arn: `arn:aws:iam::${ACCOUNT}:user/deployer` }),
    DescribeStacks: () =>
      described
        ? result('DescribeStacks', { Stacks: { member: described } })
        : refusal('ValidationError', 'Stack does not exist'),
    ListStackResources: result('ListStackResources', { StackResourceSummaries: { member: summaries } }),
    '/code/?versions=': [200, `<ListVersionsResult>${versions}</ListVersionsResult>`],
    '/code/?delete=': [200, '<DeleteResult/>'],
    DeleteStack() {
      described = undefined;
      return result('DeleteStack', {});
    },
  };
}
