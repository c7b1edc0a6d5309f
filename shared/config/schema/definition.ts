import { z } from 'zod';
import { QUOTA_OPERATIONS } from '../../aws/quotas.ts';
import { pipeline, recipients } from './pipeline.ts';
import { count, name, oneOrMore, s3Uri } from './values.ts';

const dollars = z.number().min(0).optional();
const priceList = z.strictObject({ vCpuHour: dollars, memoryGbHour: dollars, storageGbHour: dollars }).optional();

/** A definition once `defaults` has been merged into its pipelines. */
export const definition = z.strictObject({
  version: z.literal(1),
  name: name.default('dropjar'),
  storage: z
    .strictObject({
      bucket: name.optional(),
      staging: name.default('staging/'),
      logs: name.default('logs/'),
      output: oneOrMore(name).default(['output/']),
      kmsKey: name.optional(),
    })
    .prefault({}),
  access: z
    .strictObject({
      read: oneOrMore(s3Uri).default([]),
      write: oneOrMore(s3Uri).default([]),
      policies: oneOrMore(name).default([]),
    })
    .prefault({}),
  network: z.strictObject({ subnets: oneOrMore(name), securityGroups: oneOrMore(name) }).optional(),
  alarms: z.strictObject(recipients).prefault({}),
  quotas: z
    .partialRecord(z.enum(QUOTA_OPERATIONS), z.strictObject({ rate: z.number().positive(), burst: count }))
    .default({}),
  prices: z.strictObject({ x86_64: priceList, arm64: priceList }).default({}),
  pipelines: z.record(z.string(), pipeline),
});

export type Definition = z.output<typeof definition>;
