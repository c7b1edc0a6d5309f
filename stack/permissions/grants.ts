import { TAGS } from '../../shared/names.ts';
import type { Blueprint } from '../blueprint.ts';
import type { FunctionName } from '../functions.ts';
import { arn, type Text } from '../template.ts';
import { allow, type Statement } from './role.ts';

/** A statement, and the functions that make the calls it allows. */
export type Grant = [to: FunctionName[], statement: Statement];

export function ownedBy({ stackName }: Blueprint): object {
  return { StringEquals: { [`aws:ResourceTag/${TAGS.stack}`]: stackName } };
}

export function passRole(role: Text, service: string): Statement {
  // China's service principals end in .cn.
  return allow('iam', ['PassRole'], role, { StringLike: { 'iam:PassedToService': `${service}.amazonaws.com*` } });
}

/** EMR takes a role by name or ARN, and an instance profile, which is taken to be named as its role is. */
export function roleNamed(name: string): Text {
  return name.startsWith('arn:') ? name.replace(':instance-profile/', ':role/') : arn('iam', `role/${name}`, '');
}

/** The first use of a service in an account creates its service-linked role. */
export function serviceLinkedRole(service: string): Statement {
  return allow('iam', ['CreateServiceLinkedRole'], arn('iam', `role/aws-service-role/${service}.amazonaws.com*/*`, ''));
}
