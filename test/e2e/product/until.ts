import { setTimeout as sleep } from 'node:timers/promises';

const PATIENCE = 10 * 60_000;

/** The first truthy answer. */
export async function until(ask) {
  for (const deadline = Date.now() + PATIENCE; Date.now() < deadline; await sleep(1_000)) {
    const answer = await ask();
    if (answer) return answer;
  }
  throw new Error(`Waited in vain for ${ask}`);
}
