import type { Emr } from '../../aws/emr.ts';
import { isRefused } from '../../aws/faults.ts';
import { firstOf } from '../../aws/present.ts';
import { killByTag } from '../../aws/resource-manager.ts';
import { isAtLeast } from '../../config/release.ts';
import { messageOf } from '../../errors.ts';
import { jobName } from '../../names.ts';
import { addNote, type Compute, type Stopping } from '../../runs/run.ts';
import { createOnce, type Find } from '../create-once.ts';
import type { Context } from '../driver.ts';
import { takesSteps } from './cluster.ts';
import { type OnCluster, stopStepRequest } from './step-request.ts';
import { ACTIVE_STEPS } from './step-status.ts';

const STOP_STEP_PATIENCE = 300_000;

export function findStep(emr: Emr, clusterId: string, name: string | undefined): Find {
  return async (since) => {
    for await (const { Id, Name, Status } of emr.steps(clusterId)) {
      if (Name === name) return Id;
      if ((Status?.Timeline?.CreationDateTime ?? since) < since) break;
    }
    return undefined;
  };
}

/** Cancelling a step ends only its client. The YARN application can live on, and is found by the tag that we gave it. */
export async function forceStop(
  context: Context<OnCluster>,
  emr: Emr,
  compute: Compute,
  stepId: string,
  stopping: Stopping,
  hasEnded: boolean,
): Promise<boolean> {
  const { run, target, services } = context;
  if (stopping.stopStep?.addedAt) return stopStepHasEnded(context, emr, compute, stopping.stopStep);

  const index = (run.attempts.at(-1)?.jobs.length ?? 1) - 1;
  const isTagged = context.plan.jobs[index]?.kind !== 'command';
  if (hasEnded && !isTagged) return true;
  const cluster = await emr.cluster(compute.id);
  if (!takesSteps(cluster)) return true;
  const tag = jobName(context.name, index);
  const canCancel = isAtLeast(compute.release ?? '5.28', '5.28');

  const host = cluster.MasterPublicDnsName;
  const killed = host ? await killByTag(`${host}:${target.resourceManagerPort}`, tag) : undefined;

  if (!hasEnded && canCancel && !stopping.clientKilled) {
    stopping.refused = (await emr.cancelStep(compute.id, stepId, 'TERMINATE_PROCESS')) !== undefined;
    stopping.clientKilled = true;
    // Its client may yet start an application, so YARN is looked at again once the step has ended.
    return false;
  }
  if (killed !== undefined || !isTagged) return hasEnded;
  if (!hasEnded && canCancel && !stopping.refused) return false;

  const hasSlot = await hasFreeSlot(emr, compute);
  if (!hasSlot && !hasEnded) {
    const why = canCancel
      ? 'EMR refuses to cancel the step'
      : `${compute.release} cannot cancel a running step (5.28 can)`;
    addNote(
      run,
      `The job cannot be stopped: ${why}, the ResourceManager is out of reach, and no step slot is free for a stop step. On the primary node, kill the YARN application tagged ${tag}.`,
    );
    return false;
  }

  stopping.stopStep ??= {};
  const request = stopStepRequest(compute.id, tag, target.role);
  try {
    await createOnce(context, stopping.stopStep, context.save, {
      operation: 'AddJobFlowSteps',
      hasToken: false,
      send: () => emr.addStep(request),
      find: findStep(emr, compute.id, request.Steps?.[0]?.Name),
    });
  } catch (error) {
    if (!isRefused(error)) throw error;
    addNote(
      run,
      `The YARN application tagged ${tag} may still be running: the ResourceManager is out of reach, and EMR refused a stop step. ${messageOf(error)}`,
    );
    return true;
  }
  stopping.stopStep.addedAt = services.clock.now();
  if (hasSlot) return false;
  addNote(
    run,
    `The YARN application tagged ${tag} may still be running: the ResourceManager is out of reach, and no step slot is free, so stop step ${stopping.stopStep.id} waits its turn.`,
  );
  return true;
}

async function hasFreeSlot(emr: Emr, { id, stepConcurrency = 1 }: Compute): Promise<boolean> {
  let taken = 0;
  return !(await firstOf(emr.steps(id, ACTIVE_STEPS), () => ++taken >= stepConcurrency));
}

async function stopStepHasEnded(
  { run, services }: Context,
  emr: Emr,
  compute: Compute,
  { id = '', addedAt = 0 }: NonNullable<Stopping['stopStep']>,
): Promise<boolean> {
  const state = (await emr.step(compute.id, id)).Status?.State;
  if (state === 'COMPLETED') return true;
  if (state && ACTIVE_STEPS.includes(state) && services.clock.now() < addedAt + STOP_STEP_PATIENCE) return false;
  addNote(run, `The job's YARN application may still be running: stop step ${id} is ${state}.`);
  return true;
}
