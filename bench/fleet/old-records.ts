import { randomBytes } from 'node:crypto';
import { SHORTEST_PREFIX } from '../../shared/ledger/runs.ts';
import type { Table } from '../../test/simulation/aws/dynamodb/table.ts';
import { HOUR, type Simulation } from '../../test/simulation/simulate.ts';
import { type Setting, seeThrough, simulatedStack, upload } from '../stack.ts';

export function ledgerOf({ world, services }: Simulation): Table {
  return world.dynamodb.table(services.stack.table);
}

/** Fills the ledger with copies of what a real finished run leaves there: its record, and its job's. */
export async function addOldRecords(simulation: Simulation, setting: Setting, runs: number): Promise<void> {
  const earlier = await simulatedStack({ ...setting, runs: 1 }, {});
  upload(earlier, 1);
  await seeThrough(earlier, 1);
  const [run, job] = ['run#', 'job#'].map((prefix) =>
    ledgerOf(earlier)
      .items()
      .find(({ pk }) => pk?.S?.startsWith(prefix)),
  );
  if (!run || !job) throw new Error('The finished run left no record to copy.');

  const ledger = ledgerOf(simulation);
  for (let age = runs; age > 0; age--) {
    const id = randomBytes(10).toString('hex');
    const createdAt = { N: String(simulation.world.loop.now() - age * HOUR) };
    ledger.put({ ...run, pk: { S: `run#${id.slice(0, SHORTEST_PREFIX)}` }, sk: { S: id }, createdAt });
    ledger.put({ ...job, pk: { S: `job#${id}` } });
  }
}
