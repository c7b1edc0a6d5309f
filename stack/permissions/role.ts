import { asTagList } from '../../shared/targets/subject.ts';
import { asPolicies, policy, type Statement } from '../policies.ts';
import { ACCOUNT, join, PARTITION, type Resources, ref, type Text, URL_SUFFIX, unique } from '../template.ts';

export { policy, type Statement };

export function allow(service: string, actions: string[], resources: Text | Text[], Condition?: object): Statement {
  const Action = actions.map((action) => `${service}:${action}`);
  return { Effect: 'Allow', Action, Resource: [resources].flat(), Condition };
}

export function awsPolicy(name: string): Text {
  return join`arn:${PARTITION}:iam::aws:policy/${name}`;
}

// In China these two are named with the partition's own suffix. All the others end in amazonaws.com everywhere.
const NAMED_BY_PARTITION = ['ec2.amazonaws.com', 'elasticmapreduce.amazonaws.com'];

function servicePrincipal(service: string): Text {
  return NAMED_BY_PARTITION.includes(service) ? join`${service.replace('amazonaws.com', '')}${URL_SUFFIX}` : service;
}

export function trusting(service: string, isScoped = true): object {
  const Condition = isScoped ? { StringEquals: { 'aws:SourceAccount': ACCOUNT } } : undefined;
  return { Effect: 'Allow', Principal: { Service: servicePrincipal(service) }, Action: 'sts:AssumeRole', Condition };
}

interface RoleOptions {
  trust: object;
  statements: Statement[];
  managed?: Text[];
  path?: string;
  tags?: Record<string, string>;
}

/** A role, with managed policies for whatever does not fit inline. */
export function role(id: string, { trust, statements, managed = [], path, tags }: RoleOptions): Resources {
  const [inline = [], ...spilled] = asPolicies(statements, managed.length);
  const extras: Resources = Object.fromEntries(
    spilled.map((each, index) => [
      `${id}Policy${index + 1}`,
      { Type: 'AWS::IAM::ManagedPolicy', Properties: { PolicyDocument: policy(each) } },
    ]),
  );
  const policyArns = [...unique(managed), ...Object.keys(extras).map(ref)];
  const Properties = {
    Path: path,
    Tags: tags && asTagList(tags),
    AssumeRolePolicyDocument: policy([trust]),
    Policies: inline.length > 0 ? [{ PolicyName: 'dropjar', PolicyDocument: policy(inline) }] : undefined,
    ManagedPolicyArns: policyArns.length > 0 ? policyArns : undefined,
  };
  return { [id]: { Type: 'AWS::IAM::Role', Properties }, ...extras };
}
