import { expect, it } from 'vitest';
import { CATALOG, definitionWith, problemsIn, SERVERLESS, SPARK, TRANSIENT } from './definitions.ts';

const pipeline = { job: SPARK, target: SERVERLESS };
const after = (name: string): object => ({ ...pipeline, triggers: { after: name } });
const args = (...items: string[]): object => ({ job: { ...SPARK, args: items } });
const manyTags = Object.fromEntries(Array.from({ length: 41 }, (_, index) => [`k${index}`, 'v']));

it.each<[object, RegExp]>([
  [{ version: 2 }, /^version: Write version: 1/],
  [{ version: undefined }, /"version" is missing/],
  [{ name: 'Data' }, /^name: .*1-24/],
  [{ pipelines: {} }, /at least one pipeline/],
  [{ pipelines: { 'a b': pipeline } }, /^pipelines\.a b: .*1-64/],
  [{ pipelines: { a: after('b'), b: after('a') } }, /a after b after a/],
  [{ pipelines: { a: after('a') } }, /a after a/],
  [{ storage: { bucket: 's3://data' } }, /^storage\.bucket: .*name alone/],
  [{ storage: { kmsKey: 'alias/data' } }, /^storage\.kmsKey: .*ARN/],
  [{ storage: { staging: '/' } }, /^storage\.staging: .*no leading/],
  [{ storage: { bucket: 'data', logs: 's3://data' } }, /^storage\.logs: .*whole/],
  [{ access: { write: 's3://${bucket}/' } }, /^access\.write: .*whole/],
  [{ access: { read: 's3://data/*' } }, /no wildcard/],
  [{ quotas: { StartJobRn: { rate: 1, burst: 1 } } }, /Did you mean "StartJobRun"/],
])('refuses the top level %j', (top, problem) => {
  expect(problemsIn(definitionWith({}, top))).toEqual([expect.stringMatching(problem)]);
});

it.each<[object, RegExp]>([
  [{ job: undefined }, /either job or steps\./],
  [{ steps: [SPARK] }, /^steps: .*not both/],
  [{ triggers: { schedule: { timezone: 'UTC' } } }, /either cron or rate\./],
  [{ triggers: { schedule: { cron: '@daily', rate: '1h' } } }, /not both/],
  [{ triggers: { schedule: 5 } }, /5 has no unit/],
  [{ triggers: { upload: '/jars/*.jar' } }, /never match/],
  [{ triggers: { upload: './jars/*.jar' } }, /never match/],
  [{ triggers: { upload: 's3://data/*.jar' } }, /Leave out s3:/],
  [{ triggers: { upload: 'jars/' } }, /not folders/],
  [{ triggers: { upload: 'staging/*.jar' } }, /^triggers\.upload: Runs write under "staging\/"/],
  [{ triggers: { upload: 'emr/*.jar' }, target: { ...SERVERLESS, logs: 's3://${bucket}/emr' } }, /under "emr\/"/],
  [{ params: { 'a b': 1 } }, /parameter's name/],
  [{ tags: { 'AWS:x': 1 } }, /reserved/],
  [{ tags: { 'dropjar:run': 1 } }, /reserved/],
  [{ tags: { team: 'r&d' } }, /^tags\.team: A tag's value/],
  [{ tags: manyTags }, /at most 40/],
  [{ maxConcurrent: 2 }, /queue or skip/],
  [{ polling: { first: '5m', max: '1m' } }, /^polling\.first: .*longer than max/],
  [{ monitoring: { baseBackoff: '5m', maxBackoff: '1m' } }, /longer than maxBackoff/],
  [{ timeout: '301d' }, /to 300d/],
  [{ notify: { on: 'FAILED' } }, /^notify: Give a recipient/],
  [args('${params.day}'), /Declare it/],
  [args('${HOME}'), /\$\$\{ for a literal/],
  [args('${run.id'), /no closing/],
  [{ job: { ...SPARK, conf: { '${run.id}': 1 } } }, /no space, = or placeholder/],
  [{ params: { a: 1, b: '${params.a}' } }, /^params\.b: .*only once/],
  [
    { target: { ...SERVERLESS, overrides: { StartJobRun: { tags: { a: '${run.id}' } } } } },
    /may only use \$\{bucket\}/,
  ],
  [{ target: { ...CATALOG, parameters: { a: '${trigger.key}' } } }, /only \$\{bucket\} and \$\{run\.\*\}/],
  [{ target: { ...CATALOG, name: 'emr-${run.id}', keepWarm: '1h' } }, /with keepWarm/],
])('refuses the pipeline %j', (own, problem) => {
  expect(problemsIn(definitionWith(own))).toEqual([expect.stringMatching(problem)]);
});

it.each<object>([
  args('$${HOME}', '$${', '$5', '{"a":{"b":1}}', ''),
  { triggers: { upload: '**/*.jar' } },
  { triggers: { upload: 'staging*/a.jar' } },
  { tags: { run: '${run.id}', empty: '' } },
  { overlap: 'skip', maxConcurrent: 2 },
  { target: { ...CATALOG, name: 'emr-${run.id}' } },
  { target: { ...TRANSIENT, bootstrap: [{ name: 'a', script: 'echo ${X', args: ['${run.id}'] }] } },
])('accepts the pipeline %j', (own) => {
  expect(problemsIn(definitionWith(own))).toEqual([]);
});
