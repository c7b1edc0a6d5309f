import { AssumeRoleCommand, STSClient } from '@aws-sdk/client-sts';
import type { Access, Connect } from './connect.ts';

interface Credentials {
  accessKeyId: string;
  secretAccessKey: string;
  sessionToken?: string;
  expiration?: Date;
}

export async function assume(aws: Connect, role: NonNullable<Access['assumeRole']>): Promise<Credentials> {
  const { Credentials: given } = await aws(STSClient).send(
    new AssumeRoleCommand({ RoleArn: role.arn, ExternalId: role.externalId, RoleSessionName: 'dropjar' }),
  );
  return {
    accessKeyId: given?.AccessKeyId ?? '',
    secretAccessKey: given?.SecretAccessKey ?? '',
    sessionToken: given?.SessionToken,
    expiration: given?.Expiration,
  };
}
