import { z } from 'zod';
import { count, duration, name, oneOrMore, release, roleArn, s3Uri, text, textMap, texts, word } from './values.ts';

/** Fields of an AWS request, merged over the ones that dropjar fills in. */
const fields = z.record(z.string(), z.unknown()).optional();
const stepOverrides = { AddJobFlowSteps: fields, Step: fields };

const anyTarget = {
  role: roleArn.optional(),
  region: name.optional(),
  assumeRole: z.strictObject({ arn: roleArn, externalId: name.optional() }).optional(),
  requests: z
    .strictObject({
      maxAttempts: count.max(10).default(3),
      timeout: duration.default('10s'),
      listingLag: duration.default('2m'),
    })
    .prefault({}),
};

const anyCluster = {
  ...anyTarget,
  resourceManagerPort: count.max(65_535).default(8088),
};

const resources = { cpu: text, memory: text, disk: text.optional() };
const workers = z.strictObject({ count, ...resources });

const serverless = z.strictObject({
  kind: z.literal('serverless'),
  ...anyTarget,
  application: name.optional(),
  release: release.optional(),
  architecture: word(['x86_64', 'arm64']).optional(),
  image: name.optional(),
  maximumCapacity: z.strictObject(resources).optional(),
  initialCapacity: z.strictObject({ driver: workers.optional(), executor: workers.optional() }).optional(),
  network: z.strictObject({ subnets: oneOrMore(name), securityGroups: oneOrMore(name) }).optional(),
  maxConcurrentRuns: count.max(1_000).optional(),
  autoStop: duration.optional(),
  keepWarm: z.union([duration, word(['forever'])]).optional(),
  logs: s3Uri.optional(),
  overrides: z.strictObject({ StartJobRun: fields, CreateApplication: fields }).default({}),
});

const cluster = z.strictObject({
  kind: z.literal('cluster'),
  ...anyCluster,
  id: name.optional(),
  name: name.optional(),
  tags: textMap.default({}),
  overrides: z.strictObject(stepOverrides).default({}),
});

const fleet = z.strictObject({
  instanceTypes: oneOrMore(name),
  onDemand: z.int().min(0).default(0),
  spot: z.int().min(0).default(0),
});

const secret = z.strictObject({ secret: name, key: name.optional() });

const bootstrapAction = z.strictObject({
  name,
  path: name.optional(),
  script: z.string().optional(),
  args: texts.default([]),
});

const transient = z.strictObject({
  kind: z.literal('transient'),
  ...anyCluster,
  release,
  applications: oneOrMore(name).default([]),
  instanceType: name.optional(),
  primaryInstanceType: name.optional(),
  instanceCount: count.optional(),
  fleets: z.strictObject({ primary: fleet, core: fleet.optional(), task: fleet.optional() }).optional(),
  subnet: oneOrMore(name).optional(),
  securityGroups: z
    .strictObject({
      primary: name.optional(),
      core: name.optional(),
      service: name.optional(),
      additional: oneOrMore(name).optional(),
    })
    .optional(),
  sshKey: name.optional(),
  serviceRole: name.optional(),
  instanceProfile: name.optional(),
  logs: s3Uri.optional(),
  configurations: z.record(z.string(), textMap).default({}),
  stepConcurrency: count.max(256).optional(),
  customAmi: name.optional(),
  bootstrap: z.array(bootstrapAction).max(16).default([]),
  securityConfiguration: name.optional(),
  kerberos: z
    .strictObject({
      realm: name,
      adminPassword: secret,
      crossRealmPassword: secret.optional(),
      domainJoinUser: name.optional(),
      domainJoinPassword: secret.optional(),
    })
    .optional(),
  keepWarm: duration.optional(),
  overrides: z.strictObject({ RunJobFlow: fields, ...stepOverrides }).default({}),
});

const catalog = z.strictObject({
  kind: z.literal('catalog'),
  ...anyCluster,
  product: name,
  version: name,
  launchPath: name.optional(),
  parameters: textMap.default({}),
  name: name.optional(),
  output: name.default('ClusterId'),
  keepWarm: duration.optional(),
  overrides: z.strictObject({ ProvisionProduct: fields, ...stepOverrides }).default({}),
});

export const target = z.discriminatedUnion('kind', [serverless, cluster, transient, catalog]);

export type Target = z.output<typeof target>;
export type TargetOf<Kind extends Target['kind']> = Extract<Target, { kind: Kind }>;
export type SecretReference = z.output<typeof secret>;
export type Fleet = z.output<typeof fleet>;
