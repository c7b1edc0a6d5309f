import { asTagList } from '../../shared/targets/subject.ts';
import { ACCOUNT, join, PARTITION, type Resources, ref, type Text, URL_SUFFIX, unique } from '../template.ts';

export interface Statement {
  Effect: 'Allow';
  Action: string[];
  Resource: Text[];
  Condition?: object;
}

export function allow(service: string, actions: string[], resources: Text | Text[], Condition?: object): Statement {
  const Action = actions.map((action) => `${service}:${action}`);
  return { Effect: 'Allow', Action, Resource: [resources].flat(), Condition };
}

export function awsPolicy(name: string): Text {
  return join`arn:${PARTITION}:iam::aws:policy/${name}`;
}

// In China these two are named with the partition's own suffix. All the others end in amazonaws.com everywhere.
const NAMED_BY_PARTITION = ['ec2.amazonaws.com', 'elasticmapreduce.amazonaws.com'];

export function servicePrincipal(service: string): Text {
  return NAMED_BY_PARTITION.includes(service) ? join`${service.replace('amazonaws.com', '')}${URL_SUFFIX}` : service;
}

export function trusting(service: string, isScoped = true): object {
  const Condition = isScoped ? { StringEquals: { 'aws:SourceAccount': ACCOUNT } } : undefined;
  return { Effect: 'Allow', Principal: { Service: servicePrincipal(service) }, Action: 'sts:AssumeRole', Condition };
}

export function policy(Statement: object[]): object {
  return { Version: '2012-10-17', Statement };
}

// IAM takes 10,240 characters of inline policy per role and 6,144 per managed policy. A statement is longer here,
// as CloudFormation functions, than it will be once deployed.
const ROOM = { inline: 10_000, managed: 6_000 };
const MOST_RESOURCES = 25;

/** One statement for each set of actions and conditions, cut into pieces that fit any policy. */
function merged(statements: Statement[]): Statement[] {
  const groups = Map.groupBy(statements, ({ Action, Condition }) => JSON.stringify([Action, Condition]));
  return [...groups.values()].flatMap((group) => {
    const resources = unique(group.flatMap(({ Resource }) => Resource));
    return group.slice(0, 1).flatMap((first) =>
      Array.from({ length: Math.ceil(resources.length / MOST_RESOURCES) }, (_, piece) => ({
        ...first,
        Resource: resources.slice(piece * MOST_RESOURCES, (piece + 1) * MOST_RESOURCES),
      })),
    );
  });
}

/** About how long it is once CloudFormation has filled in its values. */
function deployedLength(value: object): number {
  return JSON.stringify(value)
    .replace(/\{"Ref":"AWS::\w+"\}/g, 'x'.repeat(12))
    .replace(/\{"(Ref|Fn::GetAtt)":[^}]+\}/g, 'x'.repeat(120))
    .replace(/\{"Fn::Join":\["",\[/g, '').length;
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
  const inline: Statement[] = [];
  const spilled: Statement[][] = [];
  for (const statement of merged(statements)) {
    const fits = (others: Statement[], room: number): boolean => deployedLength(policy([...others, statement])) <= room;
    const home = fits(inline, ROOM.inline) ? inline : spilled.find((others) => fits(others, ROOM.managed));
    if (home) home.push(statement);
    else spilled.push([statement]);
  }

  const extras: Resources = Object.fromEntries(
    spilled.map((each, index) => [
      `${id}Policy${index + 1}`,
      { Type: 'AWS::IAM::ManagedPolicy', Properties: { PolicyDocument: policy(each) } },
    ]),
  );
  const policyArns = [...managed, ...Object.keys(extras).map(ref)];
  const Properties = {
    Path: path,
    Tags: tags && asTagList(tags),
    AssumeRolePolicyDocument: policy([trust]),
    Policies: inline.length > 0 ? [{ PolicyName: 'dropjar', PolicyDocument: policy(inline) }] : undefined,
    ManagedPolicyArns: policyArns.length > 0 ? policyArns : undefined,
  };
  return { [id]: { Type: 'AWS::IAM::Role', Properties }, ...extras };
}
