import { EmrServerless } from '../../shared/aws/emr-serverless.ts';
import type { Definition } from '../../shared/config/schema/definition.ts';
import type { Target } from '../../shared/config/schema/target.ts';
import { messageOf } from '../../shared/errors.ts';
import { runsBetween } from '../../shared/ledger/runs.ts';
import { TAGS } from '../../shared/names.ts';
import type { Services } from '../../shared/services.ts';
import { reachOf } from '../../shared/targets/index.ts';
import { activeJobOn, isStarted, stopUnlessBusy } from '../../shared/targets/serverless/stopping.ts';
import { CommandError } from '../errors.ts';
import { waitFor } from './waiting.ts';

export interface OwnApplication {
  id: string;
  emr: EmrServerless;
}

const HOME: Target = {
  kind: 'serverless',
  requests: { maxAttempts: 3, timeout: '10s', listingLag: '2m' },
  overrides: {},
};

/** The applications that carry the stack's tag, and a line on each other account that could not be searched. */
export async function findApplications(
  services: Services,
  definition: Definition,
): Promise<{ applications: OwnApplication[]; unsearched: string[] }> {
  const targets = Object.values(definition.pipelines).map(({ target }) => target);
  const borrowed = targets.flatMap((target) => (target.kind === 'serverless' && target.application) || []);
  const applications: OwnApplication[] = [];
  const unsearched: string[] = [];
  for (const [scope, target] of await placesOf(services, targets)) {
    const emr = new EmrServerless(reachOf(services, target).remote);
    try {
      const ids = await waitFor(services.clock, 'the list of applications', () => taggedIn(emr, services.stack.name));
      applications.push(...ids.filter((id) => !borrowed.includes(id)).map((id) => ({ id, emr })));
    } catch (error) {
      // That role may trust only the stack's functions, which must not make the stack impossible to remove.
      if (!target.assumeRole) throw error;
      unsearched.push(`${scope.replace('#', ' in ')}: ${messageOf(error)}`);
    }
  }
  return { applications, unsearched };
}

/** A target for each account and Region that may hold one. Past runs know those of pipelines since removed. */
async function placesOf(services: Services, targets: Target[]): Promise<Map<string, Target>> {
  const places = new Map<string, Target>();
  const add = (target: Target | undefined): void => {
    if (target?.kind !== 'serverless' || target.application) return;
    const { scope } = reachOf(services, target).remote;
    if (!places.has(scope)) places.set(scope, target);
  };
  for (const target of [HOME, ...targets]) add(target);
  for await (const run of runsBetween(services.table, 0, Number.MAX_SAFE_INTEGER)) add(run.plan?.target);
  return places;
}

async function taggedIn(emr: EmrServerless, stackName: string): Promise<string[]> {
  const ids: string[] = [];
  // A listing has no tags.
  for await (const { id = '' } of emr.applications()) {
    if ((await emr.application(id))?.tags?.[TAGS.stack] === stackName) ids.push(id);
  }
  return ids;
}

export async function refuseWhileBusy({ clock, stack }: Services, { id, emr }: OwnApplication): Promise<void> {
  const { job } = await waitFor(clock, `the jobs of ${id}`, async () => ({ job: await activeJobOn(emr, id) }));
  if (!job) return;
  throw new CommandError(
    `${stack.name} was not removed, because job ${job} is live on its application ${id}.`,
    `Wait for the end, or run: aws emr-serverless cancel-job-run --application-id ${id} --job-run-id ${job}`,
  );
}

/** EMR deletes only an application that is stopped, or was never started. */
export async function deleteApplication(services: Services, own: OwnApplication): Promise<void> {
  const { id, emr } = own;
  await waitFor(services.clock, `application ${id} to stop`, async () => {
    const application = await emr.application(id);
    if (!application) return true;
    if (isStarted(application) && !(await stopUnlessBusy(emr, id))) await refuseWhileBusy(services, own);
    if (application.state !== 'STOPPED' && application.state !== 'CREATED') return undefined;
    await emr.deleteApplication(id);
    return true;
  });
}
