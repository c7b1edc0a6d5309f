import { isDenied } from '../../shared/aws/faults.ts';
import { belongsToCodeBucket } from '../../stack/code-bucket.ts';
import type { Account } from '../account/connect.ts';
import { type Deployed, describeStack } from '../account/open-stack.ts';
import { CommandError } from '../errors.ts';
import { awsCommand } from './cloudformation.ts';
import { resourcesOf, versionsIn } from './code-bucket.ts';

/** From serverless.yml. A stack has its description in every state, and its outputs only after a success. */
const DESCRIPTION = 'dropjar runs jobs on Amazon EMR';

/** The stack of this name, if there is one. It throws if that stack is not dropjar's. */
export async function findOwnStack(account: Account, stackName: string): Promise<Deployed | undefined> {
  const deployed = await describeStack(account, stackName);
  if (!deployed || deployed.stack || deployed.description === DESCRIPTION) return deployed;

  if (deployed.status === 'REVIEW_IN_PROGRESS') {
    throw new CommandError(
      `The stack ${stackName} is only a change set that nobody has executed, and it may be someone else's.`,
      `If an interrupted deployment of yours left it, delete it: ${awsCommand(account, 'delete-stack', stackName)}`,
    );
  }
  if (await isUnmarkedFirstDeployment(account, deployed)) return deployed;
  throw new CommandError(
    `The stack ${stackName} in ${account.region} does not look like dropjar's, so it was not changed.`,
    "A stack is named NAME-STAGE. Choose another with the definition's `name`, or with --stage.",
  );
}

/**
 * Release 0.1.0 began a deployment with the Serverless Framework's own first stack, which holds only the code bucket
 * and looks the same for every service. It is dropjar's if dropjar's code is in it, and nobody's if nothing is.
 */
async function isUnmarkedFirstDeployment(account: Account, { id, outputs }: Deployed): Promise<boolean> {
  if (!outputs.every(belongsToCodeBucket)) return false;
  try {
    const { ids, bucket } = await resourcesOf(account, id);
    const { value: files = [] } = bucket ? await versionsIn(account, bucket).next() : {};
    if (files.length === 0) return ids.length > 0 && ids.every(belongsToCodeBucket);
    return files.some(({ Key }) => Key?.endsWith('/on-emr-event.zip'));
  } catch (error) {
    if (isDenied(error)) return false;
    throw error;
  }
}
