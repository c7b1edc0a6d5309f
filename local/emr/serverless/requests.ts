import { z } from 'zod';
import { RELEASE_LABEL } from '../release.ts';
import { workerFault } from './worker-rules.ts';

const text = (max: number): z.ZodString => z.string().min(1).max(max).regex(/\S/, 'Member must not be blank');
const Id = z.string().regex(/^[0-9a-z]{1,64}$/);
const ClientToken = z.string().regex(/^[A-Za-z0-9._-]{1,64}$/);
const ReleaseLabel = z.string().max(64).regex(RELEASE_LABEL);
const TagKey = z.string().regex(/^[A-Za-z0-9 /_.:=+@-]{1,128}$/);

const atMost = (count: number) => (map: object) => Object.keys(map).length <= count;

const Tags = z
  .record(TagKey, z.string().regex(/^[A-Za-z0-9 /_.:=+@-]{0,256}$/))
  .refine(atMost(200), 'Member must have at most 200 entries');

const Configurations = z
  .array(
    z.looseObject({
      classification: text(1024),
      properties: z
        .record(text(1024), z.string().max(1024))
        .refine(atMost(100), 'Member must have at most 100 entries')
        .optional(),
    }),
  )
  .max(100);

const Monitoring = z.looseObject({
  s3MonitoringConfiguration: z.looseObject({ logUri: text(10_280).startsWith('s3://').optional() }).optional(),
});

const WorkerConfiguration = z
  .object({ cpu: z.string(), memory: z.string(), disk: z.string().optional(), diskType: z.string().optional() })
  .superRefine(({ cpu, memory, disk = '20', diskType }, context) => {
    const amount = (size: string): number => Number.parseInt(size, 10);
    const message = workerFault({ cpu: amount(cpu), memory: amount(memory), disk: amount(disk), diskType });
    if (message) context.addIssue({ code: 'custom', message });
  });

const Changeable = z.looseObject({
  releaseLabel: ReleaseLabel.optional(),
  architecture: z.enum(['ARM64', 'X86_64']).optional(),
  initialCapacity: z
    .record(
      z.string(),
      z.object({ workerCount: z.int().min(1).max(1_000_000), workerConfiguration: WorkerConfiguration.optional() }),
    )
    .optional(),
  maximumCapacity: z
    .object({
      cpu: z.string().regex(/^[1-9]\d*\s?(vCPU|vcpu|VCPU)?$/),
      memory: z.string().regex(/^[1-9]\d*\s?(GB)?$/i),
      disk: z
        .string()
        .regex(/^[1-9]\d*\s?GB$/i)
        .optional(),
    })
    .optional(),
  autoStartConfiguration: z.object({ enabled: z.boolean().default(true) }).optional(),
  autoStopConfiguration: z
    .object({ enabled: z.boolean().default(true), idleTimeoutMinutes: z.int().min(1).max(10_080).default(15) })
    .optional(),
  networkConfiguration: z
    .object({ subnetIds: z.array(text(32)).max(16).optional(), securityGroupIds: z.array(text(32)).max(5).optional() })
    .optional(),
  imageConfiguration: z
    .object({ imageUri: text(1024).optional(), applicationLevelDigestResolution: z.boolean().optional() })
    .optional(),
  runtimeConfiguration: Configurations.optional(),
  monitoringConfiguration: Monitoring.optional(),
  schedulerConfiguration: z
    .object({
      maxConcurrentRuns: z.int().min(1).max(1000).default(15),
      queueTimeoutMinutes: z.int().min(15).max(720).default(360),
    })
    .optional(),
});
export type Changeable = z.infer<typeof Changeable>;

export const CreateApplication = Changeable.extend({
  clientToken: ClientToken,
  name: z
    .string()
    .regex(/^[A-Za-z0-9._/#-]{1,64}$/)
    .optional(),
  releaseLabel: ReleaseLabel,
  type: z.string().regex(/^(spark|hive)$/i),
  tags: Tags.optional(),
});
export type CreateApplication = z.infer<typeof CreateApplication>;

export const OfApplication = z.object({ applicationId: Id });
export const UpdateApplication = Changeable.extend({ applicationId: Id, clientToken: ClientToken });

export const StartJobRun = z.looseObject({
  applicationId: Id,
  clientToken: ClientToken,
  executionRoleArn: z
    .string()
    .max(2048)
    .regex(/^arn:aws[a-z-]*:iam::\d{12}:role\/\S+$/),
  name: text(256).optional(),
  tags: Tags.optional(),
  jobDriver: z.object({
    sparkSubmit: z
      .object({
        entryPoint: text(4096),
        entryPointArguments: z.array(z.string().regex(/\S/, 'Member must not be blank')).max(1024).optional(),
        sparkSubmitParameters: text(102_400).optional(),
      })
      .optional(),
    hive: z
      .object({ query: text(10_280), initQueryFile: text(256).optional(), parameters: text(102_400).optional() })
      .optional(),
  }),
  configurationOverrides: z
    .looseObject({
      applicationConfiguration: Configurations.optional(),
      monitoringConfiguration: Monitoring.optional(),
    })
    .optional(),
  executionTimeoutMinutes: z.int().min(0).max(1_000_000).optional(),
  mode: z.enum(['BATCH', 'STREAMING']).optional(),
  retryPolicy: z
    .object({
      maxAttempts: z.int().min(1).max(10).optional(),
      maxFailedAttemptsPerHour: z.int().min(1).max(10).optional(),
    })
    .optional(),
});
export type StartJobRun = z.infer<typeof StartJobRun>;

export const OfJobRun = OfApplication.extend({ jobRunId: Id });

export const CancelJobRun = OfJobRun.extend({
  shutdownGracePeriodInSeconds: z.coerce
    .number()
    .refine((seconds) => seconds === 0 || (seconds >= 15 && seconds <= 1800), 'Member must be 0, or from 15 to 1800')
    .optional(),
});

export const ApplicationState = z.enum([
  'CREATING',
  'CREATED',
  'STARTING',
  'STARTED',
  'STOPPING',
  'STOPPED',
  'TERMINATED',
]);
export type ApplicationState = z.infer<typeof ApplicationState>;

export const JobRunState = z.enum([
  'SUBMITTED',
  'QUEUED',
  'PENDING',
  'SCHEDULED',
  'RUNNING',
  'CANCELLING',
  'SUCCESS',
  'FAILED',
  'CANCELLED',
]);
export type JobRunState = z.infer<typeof JobRunState>;

const Paged = z.object({
  nextToken: text(1024).optional(),
  maxResults: z.coerce.number().int().min(1).max(50).optional(),
});

export const ListApplications = Paged.extend({ states: z.array(ApplicationState).max(7).optional() });

export const ListJobRuns = Paged.extend({
  applicationId: Id,
  states: z.array(JobRunState).max(8).optional(),
  mode: z.enum(['BATCH', 'STREAMING']).optional(),
  createdAtAfter: z.coerce.date().optional(),
  createdAtBefore: z.coerce.date().optional(),
});
export type ListJobRuns = z.infer<typeof ListJobRuns>;

export const OfResource = z.object({ resourceArn: z.string() });
export const TagResource = OfResource.extend({ tags: Tags });
export const UntagResource = OfResource.extend({ tagKeys: z.array(TagKey).min(1).max(200) });
