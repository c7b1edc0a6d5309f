import { CREDENTIALS, REGION, withoutAwsSettings } from '../../local/environment.ts';
import { startLocalAws } from '../../local/index.ts';
import { installSignal } from '../../local/tools/command.ts';
import { connector } from '../../shared/aws/connect.ts';
import type { Definition } from '../../shared/config/schema/definition.ts';
import type { Services } from '../../shared/services.ts';
import { stackNameOf } from '../../stack/blueprint.ts';
import { deployStack } from '../../stack/framework.ts';
import type { Account } from '../account/connect.ts';
import { openStack } from '../account/open-stack.ts';
import { progress } from '../terminal/output.ts';
import { createNamedBuckets } from './buckets.ts';

interface Options {
  definition: Definition;
  stage: string;
  signal: AbortSignal;
  port?: number;
  emrEndpoint?: string;
}

export interface LocalStack {
  endpoint: string;
  /** Points the AWS CLI and dropjar at it. */
  env: Record<string, string>;
  services: Services;
}

/** Deploys the real stack to the emulator for as long as `work` takes. */
export async function withLocalStack<Result>(
  { definition, stage, signal, port, emrEndpoint }: Options,
  work: (stack: LocalStack) => Promise<Result>,
): Promise<Result> {
  progress('Starting the AWS emulator');
  const local = await installSignal.run(signal, () => startLocalAws({ port, emrEndpoint, progress }));
  try {
    signal.throwIfAborted();
    const account = localAccount(local.endpoint);
    const name = stackNameOf(definition, stage);
    progress(`Deploying ${name} to it`);
    await createNamedBuckets(account.aws, definition);
    const env = { ...withoutAwsSettings(process.env), ...local.env };
    await deployStack({ definition, stage, region: REGION, env, signal });
    const services = await openStack(account, name);
    signal.throwIfAborted();
    return await work({
      endpoint: local.endpoint,
      env: { ...local.env, DROPJAR_STACK_NAME: definition.name, DROPJAR_STAGE: stage },
      services,
    });
  } finally {
    await local.stop();
  }
}

function localAccount(endpoint: string): Account {
  // Each of these would otherwise come from the user's profile.
  const settings = {
    endpoint,
    credentials: CREDENTIALS,
    defaultsMode: 'legacy',
    useFipsEndpoint: false,
    useDualstackEndpoint: false,
  };
  return { region: REGION, aws: connector(REGION, (config) => ({ ...config, ...settings })) };
}
