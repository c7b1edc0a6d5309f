import type { Place } from '../place.ts';
import type { Input, Operation } from '../wire/call.ts';
import type { Statement } from './policy.ts';

/** One question that AWS puts to IAM because of a call. */
export interface Need {
  /** The role or the service that is asked about, when it is not the caller. */
  principal?: string;
  action: string;
  /** `*` for an action that takes no resource. */
  resource: string;
  keys?: Record<string, string | string[] | undefined>;
}

export interface CheckedCall extends Operation, Place {
  service: string;
  /** The error code, where it is known. */
  outcome?: string | undefined;
}

/** What AWS knows that a request does not say. */
export interface LookUps {
  /** The tags of a cluster or an application. */
  tagsOf?(arn: string): Record<string, string> | undefined;
  /** The ARN of an object's KMS key or, without `key`, of the bucket's default one. */
  kmsKeyOf?(bucket: string, key?: string, versionId?: string): string | undefined;
  /** The ARN of the role in an instance profile, or of a role given by name. By default, the role of that name. */
  roleOf?(name: string): string | undefined;
  productIdOf?(name: string): string | undefined;
  /** The settings that a cluster or an application was made with. */
  settingsOf?(arn: string): Input | undefined;
  /** The ARN of the customer key of a topic or a secret, as the call names it. */
  customerKeyOf?(id: string): string | undefined;
  /** A policy that the stack does not make: a permissions boundary, or that of a key, a repository or a role's trust. */
  policyAt?(arn: string): Statement[] | undefined;
}

export type Needs = (call: CheckedCall, lookUps: LookUps) => Need[];

export const tagKeys = (prefix: string, tags: Record<string, string> = {}) =>
  Object.fromEntries(Object.entries(tags).map(([key, value]) => [`${prefix}/${key}`, value]));

export const requestTagKeys = (tags: Record<string, string> = {}) => ({
  ...tagKeys('aws:RequestTag', tags),
  'aws:TagKeys': Object.keys(tags),
});

export const askedOf = (principal: string, needs: Need[]): Need[] => needs.map((need) => ({ principal, ...need }));

/** The caller must be allowed to pass the role, and the role must trust the service. */
export const passRole = (resource: string, service: string, { account }: Place): Need[] => [
  { action: 'iam:PassRole', resource, keys: { 'iam:PassedToService': service } },
  { principal: service, action: 'sts:AssumeRole', resource, keys: { 'aws:SourceAccount': account } },
];

/** As in an account that has never used the service. */
export const serviceLinkedRole = (service: string, name: string, { account }: Place): Need => ({
  action: 'iam:CreateServiceLinkedRole',
  resource: `arn:aws:iam::${account}:role/aws-service-role/${service}/${name}`,
  keys: { 'iam:AWSServiceName': service },
});

export const keyNeeds = (key: string | undefined, actions: string[], keys?: Need['keys']): Need[] =>
  key ? actions.map((action) => ({ action: `kms:${action}`, resource: key, keys })) : [];

export const via = (service: string, { region }: Place) => ({ 'kms:ViaService': `${service}.${region}.amazonaws.com` });

/** The values of every field with such a name, at any depth. */
export function valuesOf(request: unknown, name: RegExp): Input[] {
  if (typeof request !== 'object' || request === null) return [];
  return Object.entries(request).flatMap(([key, value]) => (name.test(key) ? (value ?? []) : valuesOf(value, name)));
}
