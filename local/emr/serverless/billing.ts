import type { World } from '../world.ts';
import type { JobRun } from './job-run.ts';

// Every run is billed as EMR's default start: a driver and three executors, each of the default size.
const WORKERS = 4;
const WORKER = { vCPU: 4, memoryGB: 16, storageGB: 20 };
const MINIMUM_SECONDS = 60;

export function usageOf(world: World, run: JobRun): object {
  const startedAt = run.firstEntered('RUNNING');
  if (startedAt === undefined || run.endedAt === undefined) return {};
  const seconds = Math.ceil((run.endedAt - startedAt) / 1000);
  const { billingDelay, billingBeforeFinal } = world.settings.unverified;
  const isFinal = world.now() - run.endedAt >= billingDelay;
  if (!isFinal && billingBeforeFinal === 'absent') return { totalExecutionDurationSeconds: seconds };
  const share = isFinal ? 1 : 0.5;
  return {
    totalExecutionDurationSeconds: seconds,
    totalResourceUtilization: utilization(seconds * share),
    // The first 20 GB of each worker's storage are free.
    billedResourceUtilization: { ...utilization(Math.max(seconds, MINIMUM_SECONDS) * share), storageGBHour: 0 },
  };
}

function utilization(seconds: number): Record<string, number> {
  const hoursOf = (amount: number): number => Number(((amount * WORKERS * seconds) / 3600).toFixed(3));
  return {
    vCPUHour: hoursOf(WORKER.vCPU),
    memoryGBHour: hoursOf(WORKER.memoryGB),
    storageGBHour: hoursOf(WORKER.storageGB),
  };
}
