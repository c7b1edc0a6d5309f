import type { Input } from '../wire/call.ts';
import { AwsError } from '../wire/errors.ts';
import { serviceOf } from '../wire/reply.ts';

const KEY_PREFIX = 'ASIA';

export function createSts(now: () => number) {
  /** The roles that can be assumed, by ARN, each with the external id that its trust policy demands. */
  const roles = new Map<string, { externalId?: string }>();

  const service = serviceOf({
    AssumeRole({ RoleArn, RoleSessionName = '', ExternalId, DurationSeconds = 3600 }: Input) {
      if (!/^[\w+=,.@-]{2,64}$/.test(RoleSessionName) || DurationSeconds < 900 || DurationSeconds > 3600) {
        throw new AwsError('ValidationError', 'RoleSessionName must be 2 to 64 characters, and last 900 to 3600 s');
      }
      const role = roles.get(RoleArn);
      if (!role || (role.externalId !== undefined && role.externalId !== ExternalId)) {
        throw new AwsError('AccessDenied', `Not authorized to perform: sts:AssumeRole on resource: ${RoleArn}`, 403);
      }
      const Credentials = {
        AccessKeyId: KEY_PREFIX + Buffer.from(RoleArn).toString('hex'),
        SecretAccessKey: 'simulated',
        SessionToken: 'simulated',
        Expiration: new Date(now() + DurationSeconds * 1000).toISOString(),
      };
      return { Credentials };
    },
  });

  return { service, roles };
}

/** A session's access key spells out its role, so that a call can be traced to the role and to its account. */
export const assumedRole = (accessKeyId: string) =>
  accessKeyId.startsWith(KEY_PREFIX) ? Buffer.from(accessKeyId.slice(KEY_PREFIX.length), 'hex').toString() : undefined;
