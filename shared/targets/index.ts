import { Pacer, type Tickets } from '../aws/pacer.ts';
import { present } from '../aws/present.ts';
import { Remote } from '../aws/remote.ts';
import type { Target, TargetOf } from '../config/schema/target.ts';
import type { Run } from '../runs/run.ts';
import type { Services } from '../services.ts';
import type { Context, Driver, Reach } from './driver.ts';
import type { ShutDown } from './sharing.ts';
import { subjectOf } from './subject.ts';

interface TargetKind<Kind extends Target> {
  driver(context: Context<Kind>): Driver;
  shutDown?: ShutDown;
}

// Loaded on first use, so that a function starts without the SDK clients of targets it will not see.
const KINDS: { [Kind in Target['kind']]: () => Promise<TargetKind<TargetOf<Kind>>> } = {
  serverless: () => import('./serverless/index.ts'),
  cluster: () => import('./clusters/existing.ts'),
  transient: () => import('./clusters/transient.ts'),
  catalog: () => import('./clusters/catalog.ts'),
};

export function targetKind({ kind }: Target): Promise<TargetKind<Target>> {
  return KINDS[kind]();
}

export function reachOf(services: Services, target: Target, tickets?: Tickets): Reach {
  return { services, remote: new Remote(services, target, new Pacer(services, tickets)) };
}

interface Caller {
  services: Services;
  run: Run;
  tickets?: Tickets;
  save(): Promise<void>;
}

/** The driver for the run's current attempt. */
export async function driverFor({
  services,
  run,
  tickets,
  save,
}: Caller): Promise<{ driver: Driver; context: Context }> {
  const plan = present(run.plan, 'a plan');
  const context = { ...reachOf(services, plan.target, tickets), ...subjectOf(services.stack, run, plan), save };
  return { context, driver: (await targetKind(plan.target)).driver(context) };
}
