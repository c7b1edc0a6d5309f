import { PutEventsCommand } from '@aws-sdk/client-eventbridge';
import type { Ports, Runner, StateChangeEvent } from './emr/ports.ts';
import type { EmulatorClients } from './emulator/clients.ts';
import { resolveImage } from './emulator/images.ts';

/** Gives the stand-in real time, and the emulator's EventBridge and ECR. */
export function realPorts(runner: Runner, clients: Promise<EmulatorClients>, onLost: (error: unknown) => void): Ports {
  return {
    runner,
    random: Math.random,
    clock: { now: Date.now, after },
    emit: (event) => void clients.then((ready) => putEvent(ready, event)).catch(onLost),
    resolveImage: async (imageUri) => resolveImage((await clients).ecr, imageUri),
  };
}

// Node fires a longer timer at once, and a job run's time limit can be nearly two years.
const LONGEST_TIMER_MS = 2 ** 31 - 1;

function after(milliseconds: number, action: () => void): () => void {
  let timer: NodeJS.Timeout;
  const wait = (left: number): void => {
    const tooLong = left > LONGEST_TIMER_MS;
    timer = tooLong ? setTimeout(wait, LONGEST_TIMER_MS, left - LONGEST_TIMER_MS) : setTimeout(action, left);
  };
  wait(milliseconds);
  return () => clearTimeout(timer);
}

async function putEvent({ events }: EmulatorClients, { source, detailType, detail }: StateChangeEvent): Promise<void> {
  const entry = { Source: source, DetailType: detailType, Detail: JSON.stringify(detail) };
  await events.send(new PutEventsCommand({ Entries: [entry] }));
}
