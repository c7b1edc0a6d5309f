import { expect, it } from 'vitest';
import { CLUSTER, definitionWith, pipelineIn, SERVERLESS, SPARK, TRANSIENT } from './definitions.ts';

const STREAM = { ...SPARK, mode: 'streaming' };
const COMMAND = { kind: 'command', args: ['ls'] };
const FLEETS = { primary: { instanceTypes: 'm5.xlarge' } };
const IMAGE = '123456789012.dkr.ecr.eu-west-1.amazonaws.com/etl:1';

it.each<[string, object, object, object]>([
  [
    'merges maps and replaces lists',
    { job: { ...SPARK, args: ['a', 'b'], conf: { x: 1, y: 1 } } },
    { job: { args: ['c'], conf: { y: 2 } } },
    { job: { ...SPARK, args: ['c'], conf: { x: 1, y: 2 } } },
  ],
  [
    'gives a target of the same kind, in any case',
    { target: { ...SERVERLESS, keepWarm: '5m' } },
    { target: { kind: 'Serverless' } },
    { target: { ...SERVERLESS, keepWarm: '5m' } },
  ],
  [
    'gives nothing to a target of another kind',
    { target: { ...SERVERLESS, region: 'eu-west-1' } },
    { target: CLUSTER },
    { target: CLUSTER },
  ],
  ['gives nothing to a job of another kind', { job: { kind: 'hive', conf: { a: 1 } } }, {}, {}],
  [
    'gives from a target of no kind the keys that apply',
    { target: { release: '7.13', region: 'eu-west-1' } },
    { target: CLUSTER },
    { target: { ...CLUSTER, region: 'eu-west-1' } },
  ],
  [
    'puts the job beneath each step of its kind',
    { job: SPARK },
    { job: undefined, steps: [{ class: 'a.B' }, COMMAND], target: CLUSTER },
    { job: undefined, steps: [{ ...SPARK, class: 'a.B' }, COMMAND], target: CLUSTER },
  ],
  ['gives no steps to a pipeline with a job', { steps: [SPARK] }, {}, {}],
  [
    'gives a borrowed application nothing that shapes our own',
    {
      target: {
        ...SERVERLESS,
        image: IMAGE,
        autoStop: '1h',
        keepWarm: '5m',
        overrides: { CreateApplication: { architecture: 'ARM64' } },
      },
    },
    { target: { application: 'abc' } },
    { target: { kind: 'serverless', application: 'abc', keepWarm: '5m' } },
  ],
  ['gives no application to a pipeline with a release', { target: { kind: 'serverless', application: 'abc' } }, {}, {}],
  [
    'gives no name to a cluster with an id',
    { target: { kind: 'cluster', name: 'etl', tags: { a: 1 } } },
    { target: CLUSTER },
    { target: CLUSTER },
  ],
  [
    'gives no instance type to fleets',
    { target: { ...TRANSIENT, instanceType: 'm5.large' } },
    { target: { fleets: FLEETS } },
    { target: { ...TRANSIENT, fleets: FLEETS } },
  ],
  [
    'gives a plain rate the time zone but not the cron',
    { triggers: { schedule: { cron: '@daily', timezone: 'Europe/Berlin' } } },
    { triggers: { schedule: '1h' } },
    { triggers: { schedule: { rate: '1h', timezone: 'Europe/Berlin' } } },
  ],
  ['gives a streaming job no timeout', { timeout: '1h' }, { job: STREAM }, { job: STREAM }],
  [
    'gives no limit to runs that replace each other',
    { overlap: 'queue', maxConcurrent: 2 },
    { overlap: 'replace' },
    { overlap: 'replace' },
  ],
])('defaults %s', (_, defaults, own, writtenOut) => {
  expect(pipelineIn(definitionWith(own, { defaults }))).toEqual(pipelineIn(definitionWith(writtenOut)));
});

it.each<[object, object]>([
  [{}, { polling: { first: '30s', max: '10m' }, monitoring: { baseBackoff: '15s', maxBackoff: '300s' } }],
  [{ polling: { first: '1h' } }, { polling: { first: '1h', max: '1h' } }],
  [{ polling: { max: '5s' } }, { polling: { first: '5s', max: '5s' } }],
  [{ monitoring: { baseBackoff: '10m' } }, { monitoring: { baseBackoff: '10m', maxBackoff: '10m' } }],
  [{ monitoring: { maxBackoff: '2s' } }, { monitoring: { baseBackoff: '2s', maxBackoff: '2s' } }],
])('fits the built-in intervals to %j', (pipeline, expected) => {
  expect(pipelineIn(definitionWith(pipeline))).toMatchObject(expected);
});
