import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readRun } from '../../shared/ledger/runs.ts';
import { ratings } from '../simulation/definitions.ts';
import { MINUTE, Simulation } from '../simulation/simulate.ts';

// Items as format 1 wrote them, and the runs as users saw them. Never regenerate this file: stacks hold the like.
const { finished, waiting, seen } = JSON.parse(readFileSync(new URL('format-1.json', import.meta.url), 'utf8'));

function holding(items) {
  const aws = new Simulation(ratings());
  for (const item of items) aws.world.dynamodb.table(aws.services.stack.table).put(item);
  return aws;
}

it('shows the runs of format 1 as they were shown', () => {
  expect(holding(finished).runs).toMatchObject(seen);
});

it('sees a run of format 1 through, whose execution is gone', async () => {
  const aws = holding(waiting);
  await aws.wait(15 * MINUTE);
  expect(await aws.finish()).toMatchObject([{ status: 'SUCCEEDED', artifact: 'jars/ratings-1.jar' }]);
  expect(aws.emr.jobRuns()).toHaveLength(1);
});

it('refuses a format that a later release wrote, and does not guess', async () => {
  const item = { ...finished[0], format: { N: '2' } };
  const aws = holding([item]);
  await expect(aws.as(() => readRun(aws.services.table, item.sk.S))).rejects.toThrow('written by a later dropjar');
});
