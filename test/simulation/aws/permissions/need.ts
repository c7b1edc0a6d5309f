import type { Place } from '../place.ts';
import type { Operation } from '../wire/call.ts';

/** One question that AWS puts to a role's policies before it accepts a call. */
export interface Need {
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
}

export type Needs = (call: CheckedCall, lookUps: LookUps) => Need[];

export const tagKeys = (prefix: string, tags: Record<string, string> = {}) =>
  Object.fromEntries(Object.entries(tags).map(([key, value]) => [`${prefix}/${key}`, value]));

export const requestTagKeys = (tags: Record<string, string> = {}) => ({
  ...tagKeys('aws:RequestTag', tags),
  'aws:TagKeys': Object.keys(tags),
});

export const passRole = (resource: string, service: string): Need => ({
  action: 'iam:PassRole',
  resource,
  keys: { 'iam:PassedToService': service },
});
