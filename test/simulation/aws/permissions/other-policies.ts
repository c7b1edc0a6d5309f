import { HOME } from '../place.ts';
import { createResolver, type Deployment, type Template } from '../template/intrinsics.ts';
import type { Statement } from './policy.ts';

/** What a template says of access, besides its roles' own statements. Each is by ARN. */
export interface OtherPolicies {
  /** Bucket policies, queue policies and the roles' trust policies. */
  onResources: Record<string, Statement[]>;
  roles: Record<string, { boundary?: string; tags: Record<string, string> }>;
}

export function otherPoliciesIn(template: Template, where: Partial<Deployment>): OtherPolicies {
  const { resolve, identify } = createResolver(template, { ...HOME, stackName: 'stack', ...where });
  const found: OtherPolicies = { onResources: {}, roles: {} };
  for (const [id, { Type, Properties }] of Object.entries(template.Resources)) {
    if (Type === 'AWS::IAM::Role') {
      const { arn } = identify(id);
      const tags = Object.fromEntries(resolve(Properties.Tags ?? []).map(({ Key, Value }) => [Key, Value]));
      found.roles[arn] = { boundary: resolve(Properties.PermissionsBoundary), tags };
      found.onResources[arn] = resolve(Properties.AssumeRolePolicyDocument).Statement;
    } else if (Type === 'AWS::S3::BucketPolicy' || Type === 'AWS::SQS::QueuePolicy') {
      const { arn } = identify((Properties.Bucket ?? Properties.Queues[0]).Ref);
      found.onResources[arn] = resolve(Properties.PolicyDocument).Statement;
    }
  }
  return found;
}
