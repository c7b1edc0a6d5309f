import { Later } from '../../errors.ts';
import { seekAdmission } from '../overlap.ts';
import { beginAttempt, end, type Step } from '../turn.ts';

// A waiting run is woken when its turn comes. Looking again is for when that is lost.
const LOOK_AGAIN = { first: 30, most: 600 };

/** Applies the pipeline's overlap rule. */
export const admit: Step = async (turn) => {
  const { run, services, stop, cursor } = turn;
  if (stop) return end(turn, stop);

  const admission = await seekAdmission(services, run);
  if (admission.verdict === 'skip') return end(turn, { status: 'SKIPPED', reason: admission.reason });
  if (admission.verdict === 'wait') {
    throw new Later(admission.reason, Math.min(LOOK_AGAIN.first * 2 ** cursor.waits, LOOK_AGAIN.most));
  }
  beginAttempt(run, services.clock.now());
  return undefined;
};
