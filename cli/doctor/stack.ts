import { GetQueueAttributesCommand, SQSClient } from '@aws-sdk/client-sqs';
import type { Account } from '../account/connect.ts';
import { describeStack, notDeployed } from '../account/open-stack.ts';
import { counted } from '../terminal/text.ts';
import { type Check, failed, passed, unchecked, type Verdict, warning } from './check.ts';

export function stackChecks(account: Account, stackName: string): Check[] {
  return [
    { name: 'Stack', run: () => deployment(account, stackName) },
    { name: 'Dead letters', run: () => deadLetters(account, stackName) },
  ];
}

async function deployment(account: Account, stackName: string): Promise<Verdict> {
  const deployed = await describeStack(account, stackName);
  if (!deployed) {
    const { message, advice } = notDeployed(account, stackName);
    return failed(message, advice);
  }
  const detail = `${stackName} is ${deployed.status}.`;
  const advice = "The stack's events in CloudFormation say more.";
  if (!deployed.stack) return failed(`${detail} It is not a finished deployment of dropjar.`, advice);
  if (deployed.status.endsWith('_FAILED')) return failed(detail, advice);
  return /ROLLBACK|IN_PROGRESS/.test(deployed.status) ? warning(detail, advice) : passed(detail);
}

async function deadLetters(account: Account, stackName: string): Promise<Verdict> {
  const QueueUrl = (await describeStack(account, stackName))?.stack?.deadLetterQueueUrl;
  if (!QueueUrl) return unchecked('There is no queue before the stack is deployed.');
  const AttributeNames = ['ApproximateNumberOfMessages' as const, 'ApproximateNumberOfMessagesNotVisible' as const];
  const { Attributes } = await account.aws(SQSClient).send(new GetQueueAttributesCommand({ QueueUrl, AttributeNames }));
  const count = AttributeNames.reduce((sum, name) => sum + Number(Attributes?.[name] ?? 0), 0);
  return count === 0
    ? passed('None is waiting.')
    : failed(
        `${counted(count, 'event')} could not be handled.`,
        '`dropjar replay --dry-run` lists them, and `dropjar replay` delivers them again.',
      );
}
