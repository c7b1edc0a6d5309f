import type { Input } from '../wire/call.ts';
import { AwsError } from '../wire/errors.ts';
import { serviceOf } from '../wire/reply.ts';

export function createSecretsManager() {
  /** By the name or ARN that callers use. */
  const values = new Map<string, string>();

  const service = serviceOf({
    GetSecretValue({ SecretId }: Input) {
      const SecretString = values.get(SecretId);
      if (SecretString !== undefined) return { Name: SecretId, SecretString, VersionStages: ['AWSCURRENT'] };
      throw new AwsError('ResourceNotFoundException', "Secrets Manager can't find the specified secret.");
    },
  });

  return { service, values };
}
