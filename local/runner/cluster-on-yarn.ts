import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { StepWork } from '../emr/ports.ts';
import { killApplication, listApplications } from '../yarn/applications.ts';
import type { Yarn } from '../yarn/start.ts';
import type { Machine } from './launch.ts';
import { LogPusher } from './log-pusher.ts';

const LIVE_STATES = 'NEW,NEW_SAVING,SUBMITTED,ACCEPTED,RUNNING';
const CONTAINER_LOG = /^container_\w+\/[^/]+(?<!\.gz)$/;

/** One cluster's share of the real YARN. All clusters use the same one, each under its id as the user's name. */
export class ClusterOnYarn {
  readonly #yarn: Yarn;
  readonly #user: string;
  readonly #pusher: LogPusher | undefined;

  constructor(yarn: Yarn, { clusterId, containerLogFolder: destination }: StepWork, machine: Machine) {
    this.#yarn = yarn;
    this.#user = clusterId;
    if (destination)
      this.#pusher = new LogPusher({ folder: yarn.logs, list: () => this.#logs(), destination }, machine);
  }

  async flushLogs(): Promise<void> {
    await this.#pusher?.flush();
  }

  /** Kills its applications, as losing their nodes would. */
  async close(): Promise<void> {
    const { url } = this.#yarn;
    try {
      const live = await listApplications(url, { user: this.#user, states: LIVE_STATES });
      await Promise.all(live.map(({ id }) => killApplication(url, id)));
    } finally {
      await this.#pusher?.close();
    }
  }

  async #logs(): Promise<string[]> {
    const paths: string[] = [];
    for (const { id } of await listApplications(this.#yarn.url, { user: this.#user })) {
      // An application has no folder until its first container starts.
      const names = await readdir(join(this.#yarn.logs, id), { recursive: true }).catch(() => []);
      paths.push(...names.filter((name) => CONTAINER_LOG.test(name)).map((name) => `${id}/${name}`));
    }
    return paths;
  }
}
