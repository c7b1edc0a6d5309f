import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { Burst, Findings } from './burst.ts';

const MOST_WORKERS = 4;

/** Virtual time is not affected by other work, so bursts can share the machine. */
export async function inWorkers(bursts: Burst[]): Promise<Map<Burst, Findings>> {
  const findings = new Map<Burst, Findings>();
  const waiting = bursts.toSorted((one, other) => other.runs - one.runs).values();

  async function work(): Promise<void> {
    for (const burst of waiting) {
      const worker = new Worker(new URL('worker.ts', import.meta.url), {
        workerData: burst,
        resourceLimits: { maxYoungGenerationSizeMb: 192 },
      });
      findings.set(burst, (await once(worker, 'message'))[0]);
      await worker.terminate();
    }
  }

  await Promise.all(Array.from({ length: Math.min(availableParallelism(), MOST_WORKERS) }, work));
  return findings;
}
