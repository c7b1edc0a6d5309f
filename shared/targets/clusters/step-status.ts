import type { Step, StepState } from '@aws-sdk/client-emr';
import type { Emr } from '../../aws/emr.ts';
import { sharedAnswer } from '../../ledger/shared-answer.ts';
import type { Ending } from '../../runs/run.ts';
import type { Context, JobStatus } from '../driver.ts';
import { takesSteps, whyItEnded } from './cluster.ts';
import type { OnCluster } from './step-request.ts';

export const ACTIVE_STEPS: StepState[] = ['PENDING', 'CANCEL_PENDING', 'RUNNING'];

/** The step's status by a listing that answers for every run on the cluster. Undefined if the step must be asked about. */
export async function sharedStatus(
  context: Context,
  emr: Emr,
  clusterId: string,
  stepId: string,
  notBefore: number,
): Promise<JobStatus | undefined> {
  const listing = await sharedAnswer(context, {
    key: `steps#${context.remote.scope}#${clusterId}`,
    notBefore,
    async ask() {
      const states: Record<string, StepState | undefined> = {};
      for await (const { Id = '', Status } of emr.steps(clusterId, ACTIVE_STEPS)) states[Id] = Status?.State;
      return states;
    },
  });
  if (!listing) return {};
  const state = listing.value[stepId];
  return state && ACTIVE_STEPS.includes(state) ? { state, ran: state === 'RUNNING' } : undefined;
}

export async function stepStatus(
  { target }: Context<OnCluster>,
  emr: Emr,
  clusterId: string,
  stepId: string,
): Promise<JobStatus> {
  const step = await emr.step(clusterId, stepId);
  const state = step.Status?.State;
  const hasStarted = step.Status?.Timeline?.StartDateTime !== undefined;
  const status = { state, ran: hasStarted || state === 'RUNNING' || state === 'COMPLETED' || state === 'FAILED' };

  if (state === 'COMPLETED') return { ...status, ending: { status: 'SUCCEEDED' } };
  if (state === 'FAILED') return { ...status, ending: failed(whyItFailed(step)) };
  if (state !== 'CANCELLED' && state !== 'INTERRUPTED') return status;

  // A dying cluster cancels its steps, and that is a failure.
  const cluster = await emr.cluster(clusterId);
  if (!takesSteps(cluster)) return { ...status, ending: failed(whyItEnded(cluster, target)) };
  const reason = step.Status?.StateChangeReason?.Message || `Step ${stepId} was ${state.toLowerCase()}.`;
  return { ...status, ending: { status: state === 'CANCELLED' ? 'CANCELLED' : 'FAILED', reason } };
}

function failed(reason: string): Ending {
  return { status: 'FAILED', reason };
}

function whyItFailed({ Id, Status }: Step): string {
  const { Reason, Message, LogFile } = Status?.FailureDetails ?? {};
  const parts = [Reason, Message, Status?.StateChangeReason?.Message, LogFile && `Log: ${LogFile}`];
  return parts.filter(Boolean).join('\n') || `Step ${Id} failed, and EMR gave no reason.`;
}
