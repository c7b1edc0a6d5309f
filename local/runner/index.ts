import { rm } from 'node:fs/promises';
import type { Runner, Work } from '../emr/ports.ts';
import { clusterFolder, Execution } from './execution.ts';
import type { Machine } from './launch.ts';

export interface ProcessRunner extends Runner {
  /** Kills all work, and settles when it has ended. */
  close(): Promise<void>;
}

/** Runs work as processes of this machine. `machine` is a promise, since the servers that it names need a runner to start. */
export function createRunner(machine: Promise<Machine>): ProcessRunner {
  const active = new Map<Execution, Work>();
  const discarding = new Set<Promise<void>>();

  function killAll(matches: (work: Work) => boolean): Promise<unknown> {
    const executions = [...active].filter(([, work]) => matches(work)).map(([execution]) => execution);
    for (const execution of executions) execution.kill('SIGKILL');
    return Promise.all(executions.map((execution) => execution.ended));
  }

  async function discardCluster(clusterId: string): Promise<void> {
    await killAll((work) => 'clusterId' in work && work.clusterId === clusterId);
    const { root, progress } = await machine;
    await rm(clusterFolder(root, clusterId), { recursive: true, force: true }).catch((error: unknown) =>
      progress(`Could not remove the files of cluster ${clusterId}: ${error}`),
    );
  }

  return {
    start(work) {
      const execution = new Execution(work, machine);
      active.set(execution, work);
      void execution.ended.then(() => active.delete(execution));
      return execution;
    },
    discard(clusterId) {
      const discarded = discardCluster(clusterId).finally(() => discarding.delete(discarded));
      discarding.add(discarded);
    },
    async close() {
      await Promise.all([killAll(() => true), ...discarding]);
    },
  };
}
