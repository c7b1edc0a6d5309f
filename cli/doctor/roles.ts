import { GetInstanceProfileCommand, GetRoleCommand, IAMClient, type Role } from '@aws-sdk/client-iam';
import { z } from 'zod';
import type { Target } from '../../shared/config/schema/target.ts';
import { oneOrMore } from '../../shared/config/schema/values.ts';
import { ignoring } from '../../shared/errors.ts';
import {
  accessTo,
  type Check,
  failed,
  named,
  type Patient,
  passed,
  targetsOf,
  unchecked,
  type Verdict,
} from './check.ts';

const trustPolicy = z.object({
  Statement: oneOrMore(
    z.object({
      Effect: z.string(),
      Action: oneOrMore(z.string()).default([]),
      Principal: z.object({ Service: oneOrMore(z.string()) }).catch({ Service: [] }),
    }),
  ),
});

const ignoringAbsence = ignoring('NoSuchEntityException');
const MAKE_IT = 'Create it, or correct its name in the definition.';

/** The roles and instance profiles that the definition names. Those that the stack makes need no check. */
export function roleChecks(patient: Patient): Check[] {
  return targetsOf(patient.definition).flatMap((target) => {
    const check = (what: string, given: string | undefined, judge: Judge): Check[] =>
      given ? [{ name: named(`${what} ${given}`, target), run: () => lookUp(patient, target, given, judge) }] : [];
    if (target.kind === 'serverless') return check('Job role', target.role, roleTrusting('emr-serverless'));
    // A runtime role is assumed by the cluster's instance role, which is not known here.
    const runtimeRole = check('Runtime role', target.role, roleTrusting(undefined));
    if (target.kind !== 'transient') return runtimeRole;
    return [
      ...runtimeRole,
      ...check('Service role', target.serviceRole, roleTrusting('elasticmapreduce')),
      ...check('Instance profile', target.instanceProfile, instanceProfile),
    ];
  });
}

type Judge = (iam: IAMClient, name: string) => Promise<Verdict>;

async function lookUp({ aws, accountId }: Patient, target: Target, given: string, judge: Judge): Promise<Verdict> {
  const reached = target.assumeRole?.arn.split(':')[4] ?? accountId;
  const owner = given.split(':')[4] ?? reached;
  if (owner !== reached) return unchecked(`It is in account ${owner}, and the target is reached in ${reached}.`);
  return judge(aws(IAMClient, accessTo(target)), given.slice(given.lastIndexOf('/') + 1));
}

function roleTrusting(service: string | undefined): Judge {
  return async (iam, RoleName) => {
    const role = (await iam.send(new GetRoleCommand({ RoleName })).catch(ignoringAbsence))?.Role;
    if (!role) return failed('It does not exist.', MAKE_IT);
    return service ? trust(role, service) : passed('It exists.');
  };
}

async function instanceProfile(iam: IAMClient, InstanceProfileName: string): Promise<Verdict> {
  const reply = await iam.send(new GetInstanceProfileCommand({ InstanceProfileName })).catch(ignoringAbsence);
  if (!reply) return failed('It does not exist.', `${MAKE_IT} A role of the same name is not enough.`);
  const [role] = reply.InstanceProfile?.Roles ?? [];
  return role
    ? trust(role, 'ec2')
    : failed('It holds no role.', 'Add one with `aws iam add-role-to-instance-profile`.');
}

function trust({ RoleName, AssumeRolePolicyDocument = '' }: Role, service: string): Verdict {
  const principal = `${service}.amazonaws.com`;
  // IAM gives a policy URL-encoded.
  const { Statement } = trustPolicy.parse(JSON.parse(decodeURIComponent(AssumeRolePolicyDocument)));
  const isTrusted = Statement.some(
    ({ Effect, Action, Principal }) =>
      Effect === 'Allow' &&
      Action.some((action) => /^(\*|sts:(\*|AssumeRole\*?))$/i.test(action)) &&
      Principal.Service.some((each) => each.replace(/\.cn$/, '') === principal),
  );
  return isTrusted
    ? passed(`${RoleName} trusts ${principal}.`)
    : failed(`${RoleName} does not trust ${principal}.`, `Allow ${principal} sts:AssumeRole in its trust policy.`);
}
