import { jobsOf } from '../../shared/config/pipeline.ts';
import type { Target } from '../../shared/config/schema/target.ts';
import type { Blueprint } from '../blueprint.ts';
import { arn, arnOf, join, type Resources, ref } from '../template.ts';
import { passRole, roleNamed } from './grants.ts';
import { readingNamedFiles } from './named-files.ts';
import { allow, awsPolicy, role, type Statement, trusting } from './role.ts';

const GLUE = [
  'GetDatabase',
  'GetDatabases',
  'CreateDatabase',
  'GetTable',
  'GetTables',
  'CreateTable',
  'UpdateTable',
  'DeleteTable',
  'GetPartition',
  'GetPartitions',
  'BatchGetPartition',
  'CreatePartition',
  'BatchCreatePartition',
  'UpdatePartition',
  'DeletePartition',
  'BatchDeletePartition',
  'GetUserDefinedFunctions',
];

/** A job may read the bucket, and write only where nothing triggers a run or is run as code. */
function jobStatements(blueprint: Blueprint): Statement[] {
  const { storage, access, pipelines } = blueprint.definition;
  const writable = [...storage.output, ...blueprint.logFolders, ...access.write].map((each) => blueprint.folder(each));
  const readable = ['', storage.staging, ...access.read].map((each) => blueprint.folder(each)).concat(writable);
  const usesGlue = Object.values(pipelines)
    .flatMap(jobsOf)
    .some((job) => job.kind === 'hive' || ('metastore' in job && job.metastore));
  const catalog = ['catalog', 'database/*', 'table/*', 'userDefinedFunction/*'].map((each) => arn('glue', each, '*'));

  return [
    allow(
      's3',
      ['ListBucket', 'ListBucketMultipartUploads', 'GetBucketLocation'],
      readable.map(({ bucket }) => bucket),
    ),
    allow(
      's3',
      ['GetObject'],
      readable.map(({ objects }) => objects),
    ),
    // EMR marks a folder that it makes with an object beside it.
    allow(
      's3',
      ['PutObject', 'DeleteObject', 'AbortMultipartUpload', 'ListMultipartUploadParts'],
      writable.flatMap(({ objects, prefix }) => [objects, join`${prefix}_$folder$`]),
    ),
    allow('kms', ['Decrypt', 'GenerateDataKey'], storage.kmsKey ?? []),
    allow('glue', GLUE, usesGlue ? catalog : []),
  ];
}

function usesJobRole(target: Target): boolean {
  return target.kind === 'serverless' && !target.role;
}

function usesInstanceRole(target: Target): boolean {
  return target.kind === 'transient' && !target.instanceProfile;
}

/** The roles that jobs run as, each made only if a pipeline names none of its own. */
export function jobRoles(blueprint: Blueprint): Resources {
  const { targets, definition } = blueprint;
  const forJobs = (runsAsRole: (target: Target) => boolean): { statements: Statement[]; managed: string[] } => {
    const jobs = Object.values(definition.pipelines).flatMap((each) => (runsAsRole(each.target) ? jobsOf(each) : []));
    const named = readingNamedFiles([...jobs, ...targets.filter(runsAsRole)]);
    return { statements: [...jobStatements(blueprint), ...named], managed: definition.access.policies };
  };
  const transient = targets.filter((target) => target.kind === 'transient');
  const resources: Resources = {};

  if (targets.some(usesJobRole)) {
    Object.assign(
      resources,
      role('JobRole', { trust: trusting('emr-serverless.amazonaws.com'), ...forJobs(usesJobRole) }),
    );
  }
  if (targets.some(usesInstanceRole)) {
    Object.assign(
      resources,
      role('InstanceRole', { trust: trusting('ec2.amazonaws.com', false), ...forJobs(usesInstanceRole) }),
    );
    resources.InstanceProfile = {
      Type: 'AWS::IAM::InstanceProfile',
      Properties: { InstanceProfileName: ref('InstanceRole'), Roles: [ref('InstanceRole')] },
    };
  }
  // EMR's managed policy passes only the default instance role on to EC2.
  const passing = transient
    .filter(({ serviceRole }) => !serviceRole)
    .map(({ instanceProfile }) =>
      passRole(instanceProfile ? roleNamed(instanceProfile) : arnOf('InstanceRole'), 'ec2'),
    );
  if (passing.length > 0) {
    const managed = [awsPolicy('service-role/AmazonEMRServicePolicy_v2')];
    Object.assign(
      resources,
      role('ServiceRole', { trust: trusting('elasticmapreduce.amazonaws.com'), statements: passing, managed }),
    );
  }
  return resources;
}
