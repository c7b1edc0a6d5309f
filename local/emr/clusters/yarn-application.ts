import type { Exit, Running } from '../ports.ts';
import { Resource, type ResourceView } from '../resource.ts';
import type { World } from '../world.ts';

type YarnState = 'RUNNING' | 'FINISHED' | 'FAILED' | 'KILLED';

export interface YarnApplicationView extends ResourceView<YarnState> {
  readonly clusterId: string;
  readonly stepId: string;
  readonly name: string;
  readonly tags: readonly string[];
  readonly killRequestedAt: number | undefined;
}

/** YARN keeps tags in lower case. */
export function yarnTagsIn(args: string[]): string[] {
  const [, tags] = /(?:spark\.|-y?D\s*['"]?)yarn\.tags=['"]?([^\s'"]+)/.exec(args.join(' ')) ?? [];
  return tags?.toLowerCase().split(',') ?? [];
}

/** The work of a step, as YARN sees it. It can outlive the step. */
export class YarnApplication extends Resource<YarnState> implements YarnApplicationView {
  readonly clusterId: string;
  readonly stepId: string;
  readonly name: string;
  readonly tags: string[];
  killRequestedAt: number | undefined;
  readonly #running: Running;

  constructor(world: World, step: { id: string; clusterId: string; name: string }, tags: string[], running: Running) {
    super(world, `application_${Math.floor(world.now())}_${String(world.serial()).padStart(4, '0')}`, 'RUNNING');
    this.clusterId = step.clusterId;
    this.stepId = step.id;
    this.name = step.name;
    this.tags = tags;
    this.#running = running;
  }

  kill(): void {
    if (!this.is('RUNNING')) return;
    this.killRequestedAt ??= this.world.now();
    this.#running.kill('SIGKILL');
  }

  exited({ code }: Exit, wasSignalled: boolean): void {
    if (code === 0) this.moveTo('FINISHED');
    else this.moveTo(wasSignalled || this.killRequestedAt !== undefined ? 'KILLED' : 'FAILED');
  }
}
