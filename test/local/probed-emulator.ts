import { ReceiveMessageCommand, SQSClient } from '@aws-sdk/client-sqs';
import { expect, vi } from 'vitest';
import type { Runner } from '../../local/emr/ports.ts';
import { type LocalAws, startLocalAws } from '../../local/index.ts';
import { deploy, PROBES, uploadProbeCode } from './emulated-stack.ts';

export const PATIENTLY = { timeout: 120_000, interval: 100 };

export const instantRunner: Runner = {
  start: () => ({ ended: Promise.resolve({ code: 0 }), kill: () => {} }),
  discard: () => {},
};

export interface ProbedEmulator extends LocalAws {
  /** Waits until the queue has received a message that holds these fields. */
  expectMessage(fields: object): Promise<void>;
}

export async function startProbedEmulator(): Promise<ProbedEmulator> {
  const local = await startLocalAws({ progress: () => {}, runner: instantRunner });
  await uploadProbeCode(local.endpoint);
  await deploy(local.endpoint, 'probes', PROBES);

  const sqs = new SQSClient({ endpoint: local.endpoint });
  const receive = { QueueUrl: `${local.endpoint}/000000000000/seen`, MaxNumberOfMessages: 10, VisibilityTimeout: 3600 };
  const seen: unknown[] = [];
  const expectMessage = (fields: object): Promise<void> =>
    vi.waitFor(async () => {
      const { Messages = [] } = await sqs.send(new ReceiveMessageCommand(receive));
      seen.push(...Messages.map((message) => JSON.parse(message.Body ?? '')));
      expect(seen).toContainEqual(holding(fields));
    }, PATIENTLY);
  return { ...local, expectMessage };
}

function holding(value: unknown): unknown {
  if (!value || Object.getPrototypeOf(value) !== Object.prototype) return value;
  return expect.objectContaining(Object.fromEntries(Object.entries(value).map(([key, each]) => [key, holding(each)])));
}
