import { z } from 'zod';
import { job } from './job.ts';
import { target } from './target.ts';
import { count, duration, name, oneOrMore, textMap, word } from './values.ts';

const schedule = z.strictObject({
  cron: name.optional(),
  rate: duration.optional(),
  timezone: name.default('UTC'),
});

const outcome = word(['SUCCEEDED', 'FAILED', 'CANCELLED', 'TIMED_OUT', 'SKIPPED', 'LOST']);

export const recipients = {
  email: oneOrMore(z.email()).default([]),
  topic: oneOrMore(z.string().regex(/^arn:[\w-]+:sns:[\w-]+:\d{12}:[\w-]+$/, "Give the topic's ARN.")).default([]),
};

const notification = z.strictObject({
  on: oneOrMore(outcome).default(['FAILED', 'TIMED_OUT', 'LOST']),
  ...recipients,
});

export const pipeline = z.strictObject({
  triggers: z
    .strictObject({
      upload: name.optional(),
      schedule: schedule.optional(),
      after: oneOrMore(name).optional(),
    })
    .default({}),
  params: textMap.default({}),
  job: job.optional(),
  steps: z.array(job).min(1).max(20).optional(),
  target,
  tags: textMap.default({}),
  overlap: word(['allow', 'queue', 'skip', 'replace']).default('allow'),
  maxConcurrent: count.max(1_000).optional(),
  timeout: duration.optional(),
  polling: z.strictObject({ first: duration.default('30s'), max: duration.default('10m') }).prefault({}),
  monitoring: z
    .strictObject({
      maxRetries: z.int().min(0).max(100).default(3),
      baseBackoff: duration.default('15s'),
      maxBackoff: duration.default('300s'),
      onLost: word(['detach', 'cancel']).default('detach'),
    })
    .prefault({}),
  retries: z
    .strictObject({
      launch: z.int().min(0).max(10).default(2),
      job: z.int().min(0).max(10).default(0),
      on: word(['retryable', 'any']).default('retryable'),
      delay: duration.default('15s'),
    })
    .prefault({}),
  gracePeriod: duration.default('2m'),
  notify: oneOrMore(notification).default([]),
});

export type Pipeline = z.output<typeof pipeline>;
