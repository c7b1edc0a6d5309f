import { type ChildProcess, fork } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { awsEnvironment } from '../../local/environment.ts';

/** Milliseconds. */
export interface Timing {
  wall: number;
  cpu: number;
}

export interface Outcome extends Timing {
  result?: unknown;
  error?: { name: string; message: string };
  peakBytes: number;
}

/** A bundle in a fresh process, whose every AWS call goes to one endpoint. */
export class Container {
  readonly loaded: Promise<Timing>;
  readonly #child: ChildProcess;
  readonly #folder: string;

  constructor(folder: string, endpoint: string, environment: Record<string, string> = {}) {
    this.#folder = folder;
    this.#child = fork(join(import.meta.dirname, 'runtime.mjs'), [pathToFileURL(join(folder, 'index.mjs')).href], {
      env: { ...environment, ...awsEnvironment({ emulator: endpoint, emr: endpoint }), HOME: folder },
      execArgv: [],
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    this.loaded = this.#reply();
  }

  /** `now` sets the process's clock. */
  async invoke(event: unknown, context: object, now: number): Promise<Outcome> {
    await this.loaded;
    this.#child.send({ event, context, now });
    return this.#reply();
  }

  async stop(): Promise<void> {
    if (!this.#child.kill()) return;
    await new Promise((resolve) => this.#child.once('exit', resolve));
  }

  #reply<Message>(): Promise<Message> {
    return new Promise((resolve, reject) => {
      const onExit = (): void => reject(new Error(`The process for ${this.#folder} ended without answering.`));
      this.#child.once('exit', onExit).once('message', (message: Message) => {
        this.#child.off('exit', onExit);
        resolve(message);
      });
    });
  }
}
