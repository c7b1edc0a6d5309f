import { EMR } from '@aws-sdk/client-emr';
import { EMRServerless } from '@aws-sdk/client-emr-serverless';
import { ServiceCatalog } from '@aws-sdk/client-service-catalog';
import { createStandIn, type StandIn, type StandInOptions } from '../../../local/emr/index.ts';
import type { Exit, StateChangeEvent } from '../../../local/emr/ports.ts';
import { HandClock } from './hand-clock.ts';
import { ScriptedRunner } from './scripted-runner.ts';

interface SdkRequest {
  method: string;
  path: string;
  query?: Record<string, string | string[]>;
  headers: Record<string, string>;
  body?: string | Uint8Array;
}

/** A stand-in with real SDK clients wired straight to it. Quotas are off unless asked for. */
export class Account {
  readonly clock = new HandClock();
  readonly runner = new ScriptedRunner();
  readonly events: StateChangeEvent[] = [];
  readonly images = new Map<string, string>();
  readonly standIn: StandIn;
  readonly serverless: EMRServerless;
  readonly emr: EMR;
  readonly catalog: ServiceCatalog;
  #seed = 1;

  constructor(options: StandInOptions = {}) {
    this.standIn = createStandIn(
      {
        clock: this.clock,
        runner: this.runner,
        random: () => this.#random(),
        emit: (event) => this.events.push(event),
        resolveImage: async (uri) => this.images.get(uri),
      },
      { quotas: false, ...options },
    );
    const config = { maxAttempts: 1, requestHandler: { handle: (request: SdkRequest) => this.#send(request) } };
    this.serverless = new EMRServerless(config);
    this.emr = new EMR(config);
    this.catalog = new ServiceCatalog(config);
  }

  /** Ends the work that started last, and lets what follows play out. */
  async finish(exit: Exit = { code: 0 }): Promise<void> {
    this.runner.last.exit(exit);
    await this.clock.advance();
  }

  async #send({ method, path, query = {}, headers, body = '' }: SdkRequest): Promise<{ response: object }> {
    const parameters = new URLSearchParams();
    for (const [key, values] of Object.entries(query))
      for (const value of [values].flat()) parameters.append(key, value);
    const text = typeof body === 'string' ? body : new TextDecoder().decode(body);
    const reply = await this.standIn.handle({ method, path, query: parameters, headers, body: text });
    return { response: { statusCode: reply.status, headers: reply.headers, body: Buffer.from(reply.body) } };
  }

  #random(): number {
    this.#seed = (this.#seed * 48_271) % 2_147_483_647;
    return this.#seed / 2_147_483_647;
  }
}

export function statesOf(resource: { history: readonly { state: string }[] } | undefined): string[] | undefined {
  return resource?.history.map(({ state }) => state);
}
