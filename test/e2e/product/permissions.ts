import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { CloudFormationClient, GetTemplateCommand, ListStackResourcesCommand } from '@aws-sdk/client-cloudformation';
import { DescribeClusterCommand, EMRClient } from '@aws-sdk/client-emr';
import { EMRServerlessClient, GetApplicationCommand, GetJobRunCommand } from '@aws-sdk/client-emr-serverless';
import { createAudit } from '../../simulation/aws/permissions/audit.ts';
import { needsOf } from '../../simulation/aws/permissions/needs.ts';
import { otherPoliciesIn } from '../../simulation/aws/permissions/other-policies.ts';
import { readStack } from '../../simulation/aws/template/stack.ts';
import { parseCall } from '../../simulation/aws/wire/call.ts';
import { setVariables } from './functions.ts';

const PLACE = { account: '000000000000', region: 'us-east-1' };
const NAME_PROPERTIES = {
  'AWS::DynamoDB::Table': 'TableName',
  'AWS::IAM::InstanceProfile': 'InstanceProfileName',
  'AWS::IAM::Role': 'RoleName',
  'AWS::S3::Bucket': 'BucketName',
  'AWS::SNS::Topic': 'TopicName',
  'AWS::SQS::Queue': 'QueueName',
};

/** The template that was deployed, with the names that CloudFormation gave its resources. */
async function deployedStack({ client, name: StackName }) {
  const cloudFormation = client(CloudFormationClient);
  const template = JSON.parse((await cloudFormation.send(new GetTemplateCommand({ StackName }))).TemplateBody);
  const { StackResourceSummaries } = await cloudFormation.send(new ListStackResourcesCommand({ StackName }));
  for (const { LogicalResourceId, PhysicalResourceId, ResourceType } of StackResourceSummaries) {
    const [resource, property] = [template.Resources[LogicalResourceId], NAME_PROPERTIES[ResourceType]];
    if (property) resource.Properties = { ...resource.Properties, [property]: PhysicalResourceId.split(/[:/]/).at(-1) };
  }
  const where = { ...PLACE, stackName: StackName };
  return { ...readStack(template, where), others: otherPoliciesIn(template, where) };
}

async function callsIn(file, functions) {
  const assumed = new Map();
  const records = (await readFile(file, 'utf8')).split('\n').slice(0, -1);
  return records.map(JSON.parse).map(({ caller, ownKey, url, status, ...request }) => {
    const [path, query] = url.split('?');
    const call = parseCall({ ...request, path, query: new URLSearchParams(query) });
    if (call.operation === 'AssumeRole') assumed.set(caller, call.input.RoleArn);
    const role = call.accessKeyId === ownKey ? functions.find(({ name }) => name === caller).role : assumed.get(caller);
    return { ...PLACE, ...call, caller, role, outcome: String(status) };
  });
}

async function tagsOf({ client }, arn) {
  const [, ClusterId] = /:cluster\/(j-\w+)$/.exec(arn) ?? [];
  if (ClusterId) {
    const { Cluster } = await client(EMRClient).send(new DescribeClusterCommand({ ClusterId }));
    return Object.fromEntries(Cluster.Tags.map(({ Key, Value }) => [Key, Value]));
  }
  const [, applicationId, jobRunId] = /:\/applications\/(\w+)(?:\/jobruns\/(\w+))?$/.exec(arn) ?? [];
  if (!applicationId) return undefined;
  const command = jobRunId
    ? new GetJobRunCommand({ applicationId, jobRunId })
    : new GetApplicationCommand({ applicationId });
  const { jobRun, application } = await client(EMRServerlessClient).send(command);
  return (jobRun ?? application).tags;
}

/** The emulator enforces no policy. So the functions' requests are noted from now on, to be judged afterwards. */
export async function recordCalls(stack, { kmsKey } = {}) {
  const { functions, roles, instanceProfiles, others } = await deployedStack(stack);
  const file = join(stack.folder, 'calls.jsonl');
  const NODE_OPTIONS = `--import=${new URL('record-calls.mjs', import.meta.url)}`;
  for (const { name } of functions) await setVariables(stack, name, { NODE_OPTIONS, RECORD_CALLS_IN: file });

  return async function judge() {
    const calls = await callsIn(file, functions);
    const tags = new Map();
    for (const { resource } of calls.flatMap((call) => needsOf(call).slice(0, 1))) {
      if (!tags.has(resource)) tags.set(resource, await tagsOf(stack, resource));
    }
    const lookUps = {
      tagsOf: (arn) => tags.get(arn),
      roleOf: (name) => instanceProfiles[name],
      kmsKeyOf: (_, key) => (key?.startsWith('staging/') ? kmsKey : undefined),
    };
    const who = ({ caller }) => caller.replace(`${stack.name}-`, '');

    function deniedUnder(policies) {
      const { check } = createAudit(policies, others);
      // The audit lets a role that it does not know do anything.
      const refusals = (call) =>
        policies.some(({ arn }) => arn === call.role)
          ? check(call, lookUps)
          : [{ action: 'acts as', resource: call.role }];
      const denied = calls.flatMap((call) =>
        refusals(call).map(
          (need) =>
            `${need.principal?.match(/(Job|Instance|Service)Role/)?.[0] ?? need.principal ?? who(call)} ${need.action} ${need.resource}`,
        ),
      );
      return [...new Set(denied)];
    }

    const without = (action) => (role) => ({
      ...role,
      statements: role.statements.map((one) => ({
        ...one,
        Action: [one.Action].flat().filter((each) => each !== action),
      })),
    });
    return {
      seen: [...new Set(calls.map((call) => `${who(call)} ${call.operation}`))],
      denied: deniedUnder(roles),
      deniedWithout: (action) => deniedUnder(roles.map(without(action))),
    };
  };
}

export type Judge = Awaited<ReturnType<typeof recordCalls>>;
