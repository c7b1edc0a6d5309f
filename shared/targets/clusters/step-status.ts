import type { Step, StepState } from '@aws-sdk/client-emr';
import type { Emr } from '../../aws/emr.ts';
import { ignoring, Paced } from '../../errors.ts';
import { Entry, type Shelf } from '../../ledger/entry.ts';
import type { Ending } from '../../runs/run.ts';
import type { Context, JobStatus } from '../driver.ts';
import { takesSteps, whyItEnded } from './cluster.ts';
import type { OnCluster } from './step-request.ts';

export const ACTIVE_STEPS: StepState[] = ['PENDING', 'CANCEL_PENDING', 'RUNNING'];

/** One listing of a cluster's active steps, which answers for every run on it. */
interface Listing {
  at: number;
  states: Record<string, StepState>;
  /** The run that is getting the next one. */
  claim?: { by: string; until: number };
}

const DAY = 86_400;
const CLAIM = 15_000;

const LISTINGS: Shelf<Listing> = {
  key: (cluster) => ({ pk: `steps#${cluster}`, sk: 'steps' }),
  attributes: ({ at, claim }) => ({ expires: Math.round((claim?.until ?? at) / 1_000) + DAY }),
};

/** The step's status as far as the shared listing tells, or undefined if the step must be asked about. */
export async function sharedStatus(
  { services, remote, name }: Context,
  emr: Emr,
  clusterId: string,
  stepId: string,
  notBefore: number,
): Promise<JobStatus | undefined> {
  const { table, clock } = services;
  const id = `${remote.scope}#${clusterId}`;
  const entry = (await Entry.read(table, LISTINGS, id)) ?? new Entry(table, LISTINGS, id, { at: 0, states: {} });
  const listing = entry.value;
  const saved = (): Promise<true | undefined> => entry.save().then(() => true, ignoring('Conflict'));

  if (listing.at < notBefore) {
    if (listing.claim && listing.claim.by !== name && listing.claim.until > clock.now()) return {};
    listing.claim = { by: name, until: clock.now() + CLAIM };
    if (!(await saved())) return {};

    const fresh: Listing = { at: clock.now(), states: {} };
    try {
      for await (const { Id = '', Status } of emr.steps(clusterId, ACTIVE_STEPS))
        fresh.states[Id] = Status?.State ?? 'PENDING';
      entry.value = fresh;
    } catch (error) {
      listing.claim.until += error instanceof Paced ? (error.seconds ?? 0) * 1_000 : -CLAIM;
      throw error;
    } finally {
      await saved();
    }
  }
  const state = entry.value.states[stepId];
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
