import { CloudFormationClient, DescribeStacksCommand } from '@aws-sdk/client-cloudformation';
import type { Runner } from '../../local/emr/ports.ts';
import { CREDENTIALS, REGION, withoutAwsSettings } from '../../local/environment.ts';
import { type LocalAws, startLocalAws } from '../../local/index.ts';
import { present } from '../../shared/aws/present.ts';
import { parseDefinition } from '../../shared/config/load.ts';
import type { Stack } from '../../shared/stack.ts';
import { deployStack } from '../../stack/framework.ts';

export interface Deployed {
  local: LocalAws;
  stack: Stack;
}

const STAGE = 'bench';

export function configFor(endpoint: string): { endpoint: string; region: string; credentials: typeof CREDENTIALS } {
  return { endpoint, region: REGION, credentials: CREDENTIALS };
}

/** The packaged stack on the emulator, with scripted jobs in the place of Spark. */
export async function withLocalStack<Result>(
  source: object,
  runner: Runner,
  work: (deployed: Deployed) => Promise<Result>,
): Promise<Result> {
  const local = await startLocalAws({ runner, progress: (line) => console.error(line) });
  try {
    const definition = parseDefinition(JSON.stringify({ version: 1, ...source }));
    const env = { ...withoutAwsSettings(process.env), ...local.env };
    await deployStack({ definition, stage: STAGE, region: REGION, env });
    const { Stacks } = await new CloudFormationClient(configFor(local.endpoint)).send(
      new DescribeStacksCommand({ StackName: `dropjar-${STAGE}` }),
    );
    const output = Stacks?.[0]?.Outputs?.find(({ OutputKey }) => OutputKey === 'Dropjar')?.OutputValue;
    return await work({ local, stack: JSON.parse(present(output, "the stack's output")) });
  } finally {
    await local.stop();
  }
}
