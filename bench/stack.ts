import { launchCluster, TARGETS } from '../test/simulation/definitions.ts';
import { MINUTE, type Options, Simulation } from '../test/simulation/simulate.ts';

export type TargetKind = keyof typeof TARGETS;

export const TARGET_KINDS: TargetKind[] = ['serverless', 'cluster', 'transient', 'catalog'];

export interface Setting {
  target: TargetKind;
  /** Without them, as for a target in another account, polling is all there is. */
  hasEvents: boolean;
  runs: number;
  /** Whether `cluster` finds the least busy cluster of a name. Otherwise each pipeline gives an id. */
  byName?: boolean;
}

// A cluster holds 256 active steps, so a thousand runs need four.
const CLUSTERS = 4;

export function labelOf({ target, hasEvents, byName }: Setting): string {
  return `${target}${byName ? ' by name' : ''}${hasEvents ? '' : ', no events'}`;
}

/** A stack in virtual time, with default polling and quotas, and room for all the runs' jobs to run at once. */
export async function simulatedStack(setting: Setting, options: Options): Promise<Simulation> {
  const { target, hasEvents, runs, byName } = setting;
  const room = target === 'serverless' && runs > 1 ? { maxConcurrentRuns: 1_000 } : {};
  const simulation = new Simulation(definitionOf([{ ...TARGETS[target], ...room }]), options);
  const { hooks } = simulation.world;
  // The permissions audit is the tests' business, and slow.
  hooks.answered = undefined;
  if (!hasEvents) hooks.delivery = ({ source }) => (/^aws\.(emr|cloudformation)/.test(source) ? [] : undefined);
  if (target !== 'cluster') return simulation;

  const clusters = [];
  while (clusters.length < (runs > 1 ? CLUSTERS : 1)) {
    clusters.push({ kind: target, id: await launchCluster(simulation, { StepConcurrencyLevel: 256 }) });
  }
  if (!byName) simulation.deploy(definitionOf(clusters));
  await simulation.wait(5 * MINUTE);
  return simulation;
}

/** Pipelines for these targets, which take the uploads in turn. */
function definitionOf(targets: object[]): object {
  const job = { kind: 'spark', class: 'example.Ratings' };
  const pipelines = Array.from({ length: CLUSTERS }, (_, index) => [
    `ratings-${index}`,
    { triggers: { upload: `jars/${index}/*.jar` }, job, target: targets[index % targets.length] },
  ]);
  return { pipelines: Object.fromEntries(pipelines) };
}

export function upload(simulation: Simulation, runs: number): void {
  for (let run = 0; run < runs; run++) simulation.upload(`jars/${run % CLUSTERS}/ratings-${run}.jar`);
}

/** Lets time pass until the runs have ended, and then for as long as the sweep may come back to them. */
export async function seeThrough(simulation: Simulation, runs: number): Promise<void> {
  const isOver = (): boolean =>
    simulation.executions.length >= runs && simulation.executions.every(({ status }) => status !== 'RUNNING');
  for (let minutes = 0; !isOver(); minutes++) {
    if (minutes > 48 * 60) throw new Error('The runs have not ended after two days.');
    await simulation.wait(MINUTE);
  }
  await simulation.wait(15 * MINUTE);
}
