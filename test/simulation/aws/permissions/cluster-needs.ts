import { arnOf } from '../place.ts';
import type { Input } from '../wire/call.ts';
import { jobNeeds } from './job-needs.ts';
import {
  askedOf,
  type CheckedCall,
  keyNeeds,
  type LookUps,
  type Need,
  type Needs,
  passRole,
  requestTagKeys,
  serviceLinkedRole,
  tagKeys,
} from './need.ts';

function roleArnOf(given: string, { account }: CheckedCall, lookUps: LookUps): string {
  const name = given.slice(given.lastIndexOf('/') + 1);
  return given.includes(':role/') ? given : (lookUps.roleOf?.(name) ?? `arn:aws:iam::${account}:role/${name}`);
}

/** Of the service role, only what AWS's managed policy for it does not cover is asked. */
function launchNeeds(call: CheckedCall, lookUps: LookUps): Need[] {
  const { ServiceRole, JobFlowRole, AutoScalingRole, LogEncryptionKmsKeyId, Instances } = call.input;
  const [service, nodes] = [ServiceRole, JobFlowRole].map((given) => roleArnOf(given, call, lookUps));
  const passedOn = [
    ...passRole(nodes, 'ec2.amazonaws.com', call),
    ...(AutoScalingRole
      ? passRole(roleArnOf(AutoScalingRole, call, lookUps), 'application-autoscaling.amazonaws.com', call)
      : []),
  ];
  const usesSpot = /"Market":"SPOT"|"TargetSpotCapacity":[1-9]/.test(JSON.stringify(Instances));
  const { BootstrapActions, Configurations, LogUri } = call.input;
  return [
    ...passRole(service, 'elasticmapreduce.amazonaws.com', call),
    ...passedOn,
    serviceLinkedRole('elasticmapreduce.amazonaws.com', 'AWSServiceRoleForEMRCleanup', call),
    ...askedOf(service, [
      ...passedOn,
      ...(usesSpot ? [serviceLinkedRole('spot.amazonaws.com', 'AWSServiceRoleForEC2Spot', call)] : []),
      ...keyNeeds(LogEncryptionKmsKeyId, ['DescribeKey']),
    ]),
    ...askedOf(nodes, [
      ...jobNeeds(call, { BootstrapActions, Configurations, LogUri }, lookUps),
      ...keyNeeds(LogEncryptionKmsKeyId, ['GenerateDataKey']),
    ]),
  ];
}

/** A step runs as the cluster's nodes, which assume its runtime role if it has one. */
function stepNeeds(call: CheckedCall, { JobFlowRole, LogUri }: Input, lookUps: LookUps): Need[] {
  const { Steps, ExecutionRoleArn } = call.input;
  const nodes = roleArnOf(JobFlowRole, call, lookUps);
  const assuming = ['sts:AssumeRole', 'sts:TagSession'].map((action) => ({ action, resource: ExecutionRoleArn }));
  return [
    ...askedOf(nodes, [...(ExecutionRoleArn ? assuming : []), ...jobNeeds(call, { LogUri }, lookUps)]),
    ...askedOf(ExecutionRoleArn ?? nodes, jobNeeds(call, Steps, lookUps)),
  ];
}

export const emrNeeds: Needs = (call, lookUps) => {
  const { operation, input } = call;
  const action = `elasticmapreduce:${operation}`;
  const tags = Object.fromEntries((input.Tags ?? []).map(({ Key, Value }: Input) => [Key, Value]));
  const keys = {
    ...requestTagKeys(tags),
    ...tagKeys('elasticmapreduce:RequestTag', tags),
    'elasticmapreduce:ExecutionRoleArn': input.ExecutionRoleArn ?? input.StepExecutionRoleArn,
  };
  const clusterArn = (id: string) => arnOf('elasticmapreduce', `cluster/${id}`, call);

  const ids: string[] = input.JobFlowIds ?? [input.ClusterId ?? input.JobFlowId ?? input.ResourceId ?? []].flat();
  if (ids.length > 0) {
    return ids.map(clusterArn).flatMap((resource) => {
      const own = lookUps.tagsOf?.(resource);
      const resourceKeys = { ...tagKeys('aws:ResourceTag', own), ...tagKeys('elasticmapreduce:ResourceTag', own) };
      const cluster = operation === 'AddJobFlowSteps' && lookUps.settingsOf?.(resource);
      return [
        { action, resource, keys: { ...keys, ...resourceKeys } },
        ...(cluster ? stepNeeds(call, cluster, lookUps) : []),
      ];
    });
  }

  const needs: Need[] = [{ action, resource: '*', keys }];
  if (operation === 'RunJobFlow') needs.push(...launchNeeds(call, lookUps));
  // Whether tags at launch need AddTags is not documented, so it must be granted.
  if (input.Tags?.length) needs.push({ action: 'elasticmapreduce:AddTags', resource: clusterArn('j-NEW'), keys });
  return needs;
};

const ON_PRODUCT = new Set([
  'ProvisionProduct',
  'ListLaunchPaths',
  'DescribeProduct',
  'DescribeProvisioningParameters',
  'ListProvisioningArtifacts',
]);

export const catalogNeeds: Needs = (call, lookUps) => {
  const { operation, input } = call;
  const action = `servicecatalog:${operation}`;
  if (!ON_PRODUCT.has(operation)) return [{ action, resource: '*' }];
  const id = input.ProductId ?? input.Id ?? lookUps.productIdOf?.(input.ProductName ?? input.Name) ?? 'prod-unknown';
  return [{ action, resource: arnOf('catalog', `product/${id}`, call) }];
};
