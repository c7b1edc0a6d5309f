import { arnOf } from '../place.ts';
import type { Input } from '../wire/call.ts';
import { type Need, type Needs, passRole, requestTagKeys, tagKeys } from './need.ts';

const IMAGE_ACTIONS = ['ecr:BatchGetImage', 'ecr:DescribeImages', 'ecr:GetDownloadUrlForLayer'];

/** Whoever puts a custom image on an application must be able to read it. */
function imageNeeds({ imageConfiguration, workerTypeSpecifications = {} }: Input): Need[] {
  const workers = Object.values<Input>(workerTypeSpecifications).map((worker) => worker.imageConfiguration);
  return [imageConfiguration, ...workers].flatMap((image) => {
    const [, account, region, repository] = /^(\d+)\.dkr\.ecr\.([^.]+)\.[^/]+\/([^:@]+)/.exec(image?.imageUri) ?? [];
    if (!account || !region) return [];
    const resource = arnOf('ecr', `repository/${repository}`, { account, region });
    return IMAGE_ACTIONS.map((action) => ({ action, resource }));
  });
}

export const serverlessNeeds: Needs = (call, lookUps) => {
  const { operation, input } = call;
  const application = input.applicationId && arnOf('emr-serverless', `/applications/${input.applicationId}`, call);
  const run = input.jobRunId && `${application}/jobruns/${input.jobRunId}`;
  const resource = input.resourceArn ?? run ?? application ?? '*';
  const keys = { ...requestTagKeys(input.tags), ...tagKeys('aws:ResourceTag', lookUps.tagsOf?.(resource)) };
  const needs: Need[] = [{ action: `emr-serverless:${operation}`, resource, keys }, ...imageNeeds(input)];
  if (input.executionRoleArn) needs.push(passRole(input.executionRoleArn, 'emr-serverless.amazonaws.com'));
  if (Object.keys(input.tags ?? {}).length === 0 || operation === 'TagResource') return needs;

  // Which ARN is asked about for a new run is not documented, so both must be granted.
  const tagged = application
    ? [application, `${application}/jobruns/*`]
    : [arnOf('emr-serverless', '/applications/*', call)];
  return [...needs, ...tagged.map((arn) => ({ action: 'emr-serverless:TagResource', resource: arn, keys }))];
};
