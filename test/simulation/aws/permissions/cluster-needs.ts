import { arnOf } from '../place.ts';
import type { Input } from '../wire/call.ts';
import { type Need, type Needs, passRole, requestTagKeys, tagKeys } from './need.ts';

const PASSED_TO = {
  ServiceRole: 'elasticmapreduce.amazonaws.com',
  JobFlowRole: 'ec2.amazonaws.com',
  AutoScalingRole: 'application-autoscaling.amazonaws.com',
};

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
    return ids.map(clusterArn).map((resource) => {
      const own = lookUps.tagsOf?.(resource);
      const resourceKeys = { ...tagKeys('aws:ResourceTag', own), ...tagKeys('elasticmapreduce:ResourceTag', own) };
      return { action, resource, keys: { ...keys, ...resourceKeys } };
    });
  }

  const needs: Need[] = [{ action, resource: '*', keys }];
  for (const [field, service] of Object.entries(PASSED_TO)) {
    const given: string | undefined = input[field];
    if (!given) continue;
    const name = given.slice(given.lastIndexOf('/') + 1);
    const role = given.includes(':role/') ? given : lookUps.roleOf?.(name);
    needs.push(passRole(role ?? `arn:aws:iam::${call.account}:role/${name}`, service));
  }
  // Whether tags at launch need AddTags is not documented, so it must be granted.
  if (input.Tags?.length) needs.push({ action: 'elasticmapreduce:AddTags', resource: clusterArn('*'), keys });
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
  const id = input.ProductId ?? input.Id ?? lookUps.productIdOf?.(input.ProductName ?? input.Name) ?? '*';
  return [{ action, resource: arnOf('catalog', `product/${id}`, call) }];
};
