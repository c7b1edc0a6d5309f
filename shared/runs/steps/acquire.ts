import { present } from '../../aws/present.ts';
import { Conflict, Later } from '../../errors.ts';
import { driverFor } from '../../targets/index.ts';
import { end, failureFrom, type Step, stopOf } from '../turn.ts';

/** Finds or makes the application or cluster. */
export const acquire: Step = async (turn) => {
  const { run, services } = turn;
  const attempt = present(run.attempts.at(-1), 'an attempt');
  const stop = stopOf(turn);
  if (stop) return end(turn, stop);
  const early = attempt.startedAt - services.clock.now();
  if (early > 0) throw new Later('Waiting before the next attempt', early / 1_000);

  try {
    attempt.compute = await (await driverFor(turn)).driver.acquire();
  } catch (error) {
    if (error instanceof Conflict) throw new Later('Another run got to the compute first');
    return end(turn, failureFrom(error));
  }
  attempt.jobs.push({});
  run.phase = 'Submit';
  return undefined;
};
