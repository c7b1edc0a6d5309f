import { z } from 'zod';
import { count, name, oneOrMore, text, textMap, texts, word } from './values.ts';

const files = oneOrMore(name).default([]);

const anyJob = {
  name: name.optional(),
  entryPoint: name.optional(),
};

const onSpark = {
  ...anyJob,
  conf: textMap.default({}),
  jars: files,
  files,
  archives: files,
  metastore: word(['glue']).optional(),
};

const deployMode = word(['client', 'cluster']).optional();

const spark = z.strictObject({
  kind: z.literal('spark'),
  ...onSpark,
  class: name.optional(),
  args: texts.default([]),
  pyFiles: files,
  deployMode,
  mode: word(['batch', 'streaming']).default('batch'),
});

const flowman = z.strictObject({
  kind: z.literal('flowman'),
  ...onSpark,
  project: name.default('flow'),
  phase: word(['validate', 'create', 'build', 'verify', 'truncate', 'destroy']).default('build'),
  job: name.default('main'),
  params: textMap.default({}),
  profiles: oneOrMore(name).default([]),
  force: z.boolean().default(false),
  version: name.optional(),
  distribution: name.optional(),
  namespace: name.optional(),
});

const kedro = z.strictObject({
  kind: z.literal('kedro'),
  ...onSpark,
  package: name,
  python: name.optional(),
  confSource: name.optional(),
  env: name.optional(),
  runner: name.optional(),
  pipelines: oneOrMore(name).default([]),
  params: textMap.default({}),
  version: name.optional(),
  deployMode,
});

const flink = z.strictObject({
  kind: z.literal('flink'),
  ...anyJob,
  class: name.optional(),
  args: texts.default([]),
  slots: count.optional(),
  parallelism: count.optional(),
  jobManagerMemory: text.optional(),
  taskManagerMemory: text.optional(),
  conf: textMap.default({}),
});

const hive = z.strictObject({
  kind: z.literal('hive'),
  ...anyJob,
  params: textMap.default({}),
  conf: textMap.default({}),
});

const command = z.strictObject({
  kind: z.literal('command'),
  ...anyJob,
  args: texts.default([]),
});

export const job = z.discriminatedUnion('kind', [spark, flowman, kedro, flink, hive, command]);

export type Job = z.output<typeof job>;
export type JobOf<Kind extends Job['kind']> = Extract<Job, { kind: Kind }>;
