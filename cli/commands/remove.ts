import { parseDefinition } from '../../shared/config/load.ts';
import type { Definition } from '../../shared/config/schema/definition.ts';
import { removeStack } from '../../stack/framework.ts';
import { chooseStack } from '../account/choose-stack.ts';
import { connectAccount } from '../account/connect.ts';
import { describeStack, notDeployed, servicesOf } from '../account/open-stack.ts';
import { CommandError } from '../errors.ts';
import { clearCompute } from '../remove/clear.ts';
import { catchInterruption } from '../terminal/interruption.ts';
import { answer, progress } from '../terminal/output.ts';
import { fields } from '../terminal/table.ts';
import type { GlobalOptions } from '../usage/options.ts';

/** All that the Serverless Framework leaves of a first deployment that failed. */
const BARE_OUTPUTS = 'ServerlessDeploymentBucketName';

export default async function remove(options: GlobalOptions): Promise<void> {
  const { name, stackName, definition = emptyDefinition(name), unreadable } = chooseStack(options);
  // A guess will do for looking at a stack, but not for deleting one.
  if (unreadable) throw unreadable;

  const account = await connectAccount(options);
  const deployed = await describeStack(account, stackName);
  if (!deployed) throw notDeployed(account, stackName);
  const { stack, outputs } = deployed;
  if (!stack && outputs.join() !== BARE_OUTPUTS) {
    throw new CommandError(`The stack ${stackName} does not look like dropjar's, so it was not removed.`);
  }

  const cleared = stack && (await clearCompute(servicesOf(account, stack), definition, progress));
  await removeStack({
    definition,
    stage: options.stage,
    region: account.region,
    progress,
    signal: catchInterruption(),
  });

  const kept = stack && { bucket: stack.bucket, table: stack.table };
  answer(options, { stack: stackName, ...cleared, kept }, [
    `Removed ${stackName} from ${account.region}.`,
    ...fields({
      Terminated: cleared?.terminated.join('\n'),
      Deleted: cleared?.deletedApplications.map((id) => `application ${id}`).join('\n'),
      'Not searched for applications': cleared?.unsearched.join('\n'),
      Kept: kept && `the bucket ${kept.bucket}, with all its files\nthe ledger of runs, DynamoDB table ${kept.table}`,
    }),
  ]);
}

/** The framework needs a service to run in, though it takes only the name from it. */
function emptyDefinition(name: string): Definition {
  const none = { job: { kind: 'command', args: ['true'] }, target: { kind: 'cluster', name: 'none' } };
  return parseDefinition(JSON.stringify({ version: 1, name, pipelines: { none } }), 'DROPJAR_STACK_NAME');
}
