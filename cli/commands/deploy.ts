import { loadDefinition } from '../../shared/config/load.ts';
import { rememberTargets, targetsInUse } from '../../shared/runs/in-use.ts';
import { stackNameOf } from '../../stack/blueprint.ts';
import { deployStack } from '../../stack/framework.ts';
import { connectAccount } from '../account/connect.ts';
import { nextSteps } from '../account/next-steps.ts';
import { describeStack, openStack, servicesOf } from '../account/open-stack.ts';
import { CommandError } from '../errors.ts';
import { catchInterruption } from '../terminal/interruption.ts';
import { answer, progress } from '../terminal/output.ts';
import { fields } from '../terminal/table.ts';
import { shellWord } from '../terminal/text.ts';
import { DEFAULT_STAGE, definitionPath, type GlobalOptions } from '../usage/options.ts';

export default async function deploy(options: GlobalOptions): Promise<void> {
  const definition = loadDefinition(definitionPath(options));
  const name = stackNameOf(definition, options.stage);
  const account = await connectAccount(options);
  const { region } = account;
  // Asked first, so that missing credentials are found out before the functions are bundled.
  const deployed = await describeStack(account, name);
  progress(`${deployed ? 'Updating' : 'Creating'} ${name} in ${region}`);
  const stillInUse = deployed?.stack && (await targetsInUse(servicesOf(account, deployed.stack)));

  const signal = catchInterruption();
  await deployStack({ definition, stage: options.stage, stillInUse, region, progress, signal }).catch(
    (error: unknown) => {
      throw signal.aborted
        ? new CommandError('Interrupted.', 'CloudFormation finishes a change that it has begun.')
        : error;
    },
  );

  const services = await openStack(account, name);
  await rememberTargets(services, definition);
  const { bucket, stateMachineArn } = services.stack;
  const flags = repeatedFlags(options);
  answer(options, { stack: name, region, bucket, stateMachineArn }, [
    `Deployed ${name} to ${region}.`,
    ...fields({ Bucket: bucket, 'State machine': stateMachineArn }),
    '',
    `Check the account with \`dropjar doctor${flags}\`, and then:`,
    ...nextSteps(definition, bucket, flags),
  ]);
}

function repeatedFlags({ config, profile, region, stage }: GlobalOptions): string {
  const flags = { config, profile, region, stage: stage === DEFAULT_STAGE ? undefined : stage };
  return Object.entries(flags)
    .map(([flag, value]) => (value ? ` --${flag} ${shellWord(value)}` : ''))
    .join('');
}
