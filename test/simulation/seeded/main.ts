import { spawnSync } from 'node:child_process';
import { parseArgs } from 'node:util';
import { remove, SAFEGUARDS } from './safeguards.ts';

const USAGE = `Usage: npm run simulate -- [--seeds COUNT] [--from SEED]   play that many seeds (300 from 1)
                           --seed SEED                     replay one, with its trace
                           --without SAFEGUARD             take one out, and stop at the first broken promise
                           --without each                  do that for every safeguard in turn`;

const text = { type: 'string' } as const;
const { values } = parseArgs({ options: { seeds: text, from: text, seed: text, without: text } });
const first = Number(values.seed ?? values.from ?? 1);
const count = values.seed ? 1 : Number(values.seeds ?? (values.without ? 2_000 : 300));

async function playSeeds(): Promise<boolean> {
  if (values.without) remove(values.without);
  const { play } = await import('./scenario.ts');
  const { judge } = await import('./judge.ts');
  const { traceOf } = await import('./trace.ts');
  const { RARE_STORIES } = await import('./rare-stories.ts');

  for (const [name, tell] of values.without ? Object.entries(RARE_STORIES) : []) {
    const breaches = judge(await tell());
    if (breaches.length === 0) continue;
    console.log(`When ${name}: ${breaches.join('; ')}`);
    return false;
  }

  const totals = { seeds: 0, calls: 0, faults: 0, broken: 0 };
  const reported = {};
  for (let seed = first; seed < first + count && !(values.without && totals.broken > 0); seed++) {
    const story = await play(seed);
    const breaches = judge(story);
    if (values.seed) console.log(traceOf(story));
    if (breaches.length > 0)
      console.log(`Seed ${seed}: ${breaches.join('; ')}\n  Replay it with: npm run simulate -- --seed ${seed}`);

    const { calls, bus } = story.simulation.world;
    const told = new Set(
      bus.events.filter(({ source }) => source === 'dropjar').map(({ detail }) => `${detail.status} ${detail.runId}`),
    );
    for (const [status] of [...told].map((each) => each.split(' '))) reported[status] = (reported[status] ?? 0) + 1;
    totals.seeds++;
    totals.calls += calls.length;
    totals.faults += calls.filter(({ fault }) => fault).length;
    totals.broken += Number(breaches.length > 0);
  }
  console.log(`${totals.calls} calls, ${totals.faults} of them faulted. Runs reported: ${JSON.stringify(reported)}`);
  console.log(`Seeds: ${totals.seeds - totals.broken} passed, ${totals.broken} failed`);
  return totals.broken === 0;
}

function removeEach(): boolean {
  const caught = Object.keys(SAFEGUARDS).filter((name) => {
    const args = [import.meta.filename, '--without', name, '--from', `${first}`, '--seeds', `${count}`];
    const { stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
    const breach = /^(Seed \d+|When [^:]+): [^;\n]*/m.exec(stdout)?.[0];
    console.log(`${name.padEnd(30)} ${breach ?? `NOT CAUGHT ${stderr}`}`);
    return breach;
  });
  console.log(`Removals: ${caught.length} passed, ${Object.keys(SAFEGUARDS).length - caught.length} failed`);
  return caught.length === Object.keys(SAFEGUARDS).length;
}

if (!Number.isInteger(first) || !Number.isInteger(count) || count < 1) {
  console.error(USAGE);
  process.exitCode = 2;
} else {
  process.exitCode = (values.without === 'each' ? removeEach() : await playSeeds()) ? 0 : 1;
}
