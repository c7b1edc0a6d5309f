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
  valuesOf,
} from './need.ts';

const SERVICE = 'emr-serverless.amazonaws.com';
const OPERATIONS = 'ops.emr-serverless.amazonaws.com';
const IMAGE_ACTIONS = ['ecr:BatchGetImage', 'ecr:DescribeImages', 'ecr:GetDownloadUrlForLayer'];

function imageNeeds(request: Input): Need[] {
  return valuesOf(request, /^imageUri$/).flatMap((image) => {
    const [, account, region, repository] = /^(\d+)\.dkr\.ecr[\w-]*\.([^.]+)\.[^/]+\/([^:@]+)/.exec(image) ?? [];
    if (!account) return [];
    const resource = arnOf('ecr', `repository/${repository}`, { account, region });
    return IMAGE_ACTIONS.map((action) => ({ action, resource }));
  });
}

const usingKeys = (request: Input): Need[] =>
  valuesOf(request, /^encryptionKeyArn$/).flatMap((key) => keyNeeds(key, ['Decrypt', 'GenerateDataKey']));

/** Whoever names keys for logs or disks must be able to use them, and to describe a disk's. */
const namingKeys = (request: Input): Need[] => [
  ...usingKeys(request),
  ...valuesOf(request, /^diskEncryptionConfiguration$/).flatMap((disk) =>
    keyNeeds(disk.encryptionKeyArn, ['DescribeKey']),
  ),
];

function networkNeeds(call: CheckedCall): Need[] {
  const { subnetIds = [], securityGroupIds = [] } = call.input.networkConfiguration ?? {};
  if (subnetIds.length === 0) return [];
  return [
    'network-interface/eni-0',
    ...subnetIds.map((id) => `subnet/${id}`),
    ...securityGroupIds.map((id) => `security-group/${id}`),
  ].map((resource) => ({
    action: 'ec2:CreateNetworkInterface',
    resource: arnOf('ec2', resource, call),
    keys: { 'aws:CalledViaLast': OPERATIONS },
  }));
}

function cloudWatchNeeds(call: CheckedCall, settings: Input): Need[] {
  return valuesOf(settings, /^cloudWatchLoggingConfiguration$/)
    .filter(({ enabled }) => enabled)
    .flatMap(({ logGroupName = '/aws/emr-serverless' }) => [
      { action: 'logs:DescribeLogGroups', resource: '*' },
      ...['logs:CreateLogStream', 'logs:PutLogEvents'].map((action) => ({
        action,
        resource: arnOf('logs', `log-group:${logGroupName}:log-stream:driver`, call),
      })),
    ]);
}

/** A job takes on the keys and images of its application. */
function runNeeds(call: CheckedCall, application: string, lookUps: LookUps): Need[] {
  const { executionRoleArn } = call.input;
  const settings = [call.input, lookUps.settingsOf?.(application)];
  const source = { 'aws:SourceArn': application, 'aws:SourceAccount': call.account };
  return [
    ...passRole(executionRoleArn, SERVICE, call),
    ...namingKeys(settings),
    ...askedOf(executionRoleArn, [
      ...jobNeeds(call, call.input, lookUps),
      ...usingKeys(settings),
      ...cloudWatchNeeds(call, settings),
    ]),
    ...askedOf(SERVICE, [...usingKeys(settings), ...imageNeeds(settings)]).map((need) => ({ ...need, keys: source })),
  ];
}

export const serverlessNeeds: Needs = (call, lookUps) => {
  const { operation, input } = call;
  const application = input.applicationId && arnOf('emr-serverless', `/applications/${input.applicationId}`, call);
  const run = input.jobRunId && `${application}/jobruns/${input.jobRunId}`;
  const resource = input.resourceArn ?? run ?? application ?? '*';
  const keys = { ...requestTagKeys(input.tags), ...tagKeys('aws:ResourceTag', lookUps.tagsOf?.(resource)) };
  const needs: Need[] = [
    { action: `emr-serverless:${operation}`, resource, keys },
    ...imageNeeds(input),
    ...networkNeeds(call),
    ...(operation === 'StartJobRun' ? runNeeds(call, application, lookUps) : namingKeys(input)),
  ];
  if (operation === 'CreateApplication')
    needs.push(serviceLinkedRole(OPERATIONS, 'AWSServiceRoleForAmazonEMRServerless', call));
  if (Object.keys(input.tags ?? {}).length === 0 || operation === 'TagResource') return needs;

  // Which ARN is asked about for a new run is not documented, so both must be granted.
  const tagged = application
    ? [application, `${application}/jobruns/new`]
    : [arnOf('emr-serverless', '/applications/new', call)];
  return [...needs, ...tagged.map((arn) => ({ action: 'emr-serverless:TagResource', resource: arn, keys }))];
};
