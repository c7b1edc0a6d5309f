import { hasEmptyPart } from '../events/pattern.ts';
import { partitionOf } from '../place.ts';
import type { Input } from '../wire/call.ts';
import { createResolver, type Deployment, type Template } from './intrinsics.ts';

/** What is wrong, where it is true. */
type Faults = Record<string, boolean>;

const lengthOf = (value: unknown = '') => JSON.stringify(value).length;
const sum = (numbers: number[]) => numbers.reduce((total, each) => total + each, 0);
const hasRepeats = (items: unknown[]) => new Set(items).size < items.length;

const suffixOf = (principal: string, where: Deployment) =>
  partitionOf(where) === 'aws-cn' && /^(ec2|elasticmapreduce)\./.test(principal)
    ? '.amazonaws.com.cn'
    : '.amazonaws.com';

/** Each service's limits, from its quota page or its API's model. */
const FAULTS: Record<string, (properties: Input, deployment: Deployment) => Faults> = {
  'AWS::IAM::Role': (
    { Policies = [], ManagedPolicyArns = [], AssumeRolePolicyDocument: trust, Path = '/' },
    where,
  ) => ({
    'inline policies over 10,240 characters': sum(Policies.map((one: Input) => lengthOf(one.PolicyDocument))) > 10_240,
    'more managed policies than the quota': ManagedPolicyArns.length > (where.policiesPerRole ?? 10),
    'a trust policy over 2,048 characters': lengthOf(trust) > 2_048,
    'a path over 512 characters': Path.length > 512,
    'a service principal of another partition': [trust?.Statement ?? []]
      .flat()
      .flatMap(({ Principal }) => Principal?.Service ?? [])
      .some((name) => !name.endsWith(suffixOf(name, where))),
  }),
  'AWS::IAM::ManagedPolicy': ({ PolicyDocument }) => ({ 'over 6,144 characters': lengthOf(PolicyDocument) > 6_144 }),
  'AWS::S3::BucketPolicy': ({ PolicyDocument }) => ({ 'over 20 KB': lengthOf(PolicyDocument) > 20_480 }),
  'AWS::SQS::QueuePolicy': ({ PolicyDocument }) => ({ 'over 8,192 bytes': lengthOf(PolicyDocument) > 8_192 }),
  'AWS::Events::Rule': ({ EventPattern, Targets = [] }) => ({
    'a pattern over 2,048 characters': lengthOf(EventPattern) > 2_048,
    'an empty list in its pattern': hasEmptyPart(EventPattern),
    // A bus takes few rules with wildcards, and how complex one may be is not published. So the stack may have none.
    'a wildcard in its pattern': JSON.stringify(EventPattern ?? '').includes('{"wildcard":'),
    'more than 5 targets': Targets.length > 5,
  }),
  'AWS::Scheduler::Schedule': ({ ScheduleExpression }) => ({
    'an expression over 256 characters': ScheduleExpression.length > 256,
  }),
  'AWS::CloudWatch::Alarm': ({ AlarmActions = [] }, { region }) => ({
    'more than 5 actions': AlarmActions.length > 5,
    'an action twice': hasRepeats(AlarmActions),
    'an action in another Region': AlarmActions.some((arn: string) => arn.split(':')[3] !== region),
  }),
  'AWS::Lambda::Function': ({ Environment, VpcConfig, FunctionName = '' }) => ({
    'an environment over 4 KB': lengthOf(Environment?.Variables) > 4_096,
    'more than 16 subnets': VpcConfig?.SubnetIds.length > 16,
    'more than 5 security groups': VpcConfig?.SecurityGroupIds.length > 5,
    'a name over 64 characters': FunctionName.length > 64,
  }),
};

function ofAnyType(properties: Input, deployment: Deployment): Faults {
  const keys = (properties.Tags ?? []).map(({ Key }: Input) => Key.toLowerCase());
  const partitions = JSON.stringify(properties).match(/(?<="arn:)[\w-]+/g) ?? [];
  return {
    'more than 50 tags': keys.length > 50,
    'a tag twice': hasRepeats(keys),
    'an ARN of another partition': partitions.some((partition) => partition !== partitionOf(deployment)),
  };
}

/** Why CloudFormation, or a service behind it, would refuse the template in an account with the default quotas. */
export function refusalsOf(template: Template, deployment: Deployment): string[] {
  const { resolve } = createResolver(template, { ...deployment, hasLongNames: true });
  const resources = Object.entries(template.Resources).map(([id, { Type, Properties = {} }]) => ({
    id,
    Type,
    properties: resolve(Properties),
  }));
  const filtered = resources.filter(({ properties }) => properties.FilterPolicy);
  const byTopic = Map.groupBy(filtered, ({ properties }) => properties.TopicArn);
  const whole = {
    'more than 500 resources': resources.length > 500,
    'more than 200 outputs': Object.keys(template.Outputs ?? {}).length > 200,
    'over 1 MB': Buffer.byteLength(JSON.stringify(template)) > 1_000_000,
    'more than the 100 rules that the smallest Regions take on a bus':
      resources.filter(({ Type }) => Type === 'AWS::Events::Rule').length > 100,
    'more than 200 filter policies on a topic': [...byTopic.values()].some(({ length }) => length > 200),
  };

  const named = (id: string, faults: Faults) =>
    Object.keys(faults).flatMap((fault) => (faults[fault] ? `${id}: ${fault}` : []));
  return [
    ...named('The template', whole),
    ...resources.flatMap(({ id, Type, properties }) =>
      named(id, { ...ofAnyType(properties, deployment), ...FAULTS[Type]?.(properties, deployment) }),
    ),
  ];
}
