import { CloudFormationClient } from '@aws-sdk/client-cloudformation';
import { type Connect, connector } from '../../shared/aws/connect.ts';
import { CommandError } from '../errors.ts';
import type { GlobalOptions } from '../usage/options.ts';

export interface Account {
  region: string;
  aws: Connect;
}

/** The account that the options and the environment name. It makes no call. */
export async function connectAccount(options: GlobalOptions): Promise<Account> {
  if (options.profile) useProfile(options.profile);
  const region = options.region || process.env.AWS_REGION || process.env.AWS_DEFAULT_REGION || (await profileRegion());
  // Logs may be in a bucket of another Region.
  return { region, aws: connector(region, (config) => ({ ...config, followRegionRedirects: true })) };
}

/** Through the environment, so that the Serverless Framework sees it too. The flag beats keys that are set there. */
function useProfile(profile: string): void {
  process.env.AWS_PROFILE = profile;
  for (const name of ['AWS_ACCESS_KEY_ID', 'AWS_SECRET_ACCESS_KEY', 'AWS_SESSION_TOKEN']) delete process.env[name];
}

async function profileRegion(): Promise<string> {
  try {
    return await new CloudFormationClient().config.region();
  } catch {
    throw new CommandError(
      'No AWS Region is set.',
      'Give --region, set AWS_REGION, or choose a profile that has one with --profile. `dropjar local` needs no account.',
    );
  }
}
