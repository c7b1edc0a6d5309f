import { parseS3Uri } from '../../../shared/config/storage.ts';
import { isStopStep } from '../scripted-jobs.ts';
import type { Story } from './scenario.ts';
import { STRANGER } from './setting.ts';

const SUCCESS = ['SUCCESS', 'COMPLETED'];
const ENDED = [...SUCCESS, 'FAILED', 'CANCELLED', 'INTERRUPTED'];

/** What EMR saw and what users were told. Nothing here comes from the ledger. */
export function evidenceOf({ simulation }: Story) {
  const { world, played } = simulation;
  const all = (view) => world.emr.all().flatMap((standIn) => standIn[view]());
  const clusters = all('clusters');

  function markOf(entryPoint, [, kind, time, given]) {
    if (kind !== 'upload') return `${kind} ${kind === 'manual' ? given : time}`;
    const { body } = simulation.bucket.objects.get(parseS3Uri(entryPoint).key);
    return Buffer.from(body.read(0, body.size)).toString();
  }

  function describe(item, entryPoint, args) {
    const work = played.find(({ work }) => (work.jobRunId ?? work.stepId) === item.id);
    const cluster = clusters.find(({ id }) => id === item.clusterId);
    const endedAt = item.history.find(({ state }) => ENDED.includes(state))?.at;
    const terminatedAt = cluster?.terminateRequestedAt;
    const killedAt = all('yarnApplications').find(({ stepId }) => stepId === item.id)?.killRequestedAt;
    const lastsUntil = Math.max(endedAt ?? Number.POSITIVE_INFINITY, work?.endedAt ?? 0);
    const cutAt = [item.cancelRequestedAt, killedAt, terminatedAt].filter((at) => at !== undefined && at <= lastsUntil);
    const job = {
      item,
      work,
      cluster,
      endedAt,
      succeeded: SUCCESS.includes(item.state),
      cutAt: cutAt.length > 0 ? Math.min(...cutAt) : undefined,
    };
    if (item.name === STRANGER) return { ...job, isOurs: false };
    const attempt = Number(/-a(\d+)(-s\d+)?$/.exec(item.name)[1]);
    return { ...job, isOurs: true, attempt, runId: args[0], step: Number(args[4]), mark: markOf(entryPoint, args) };
  }

  const jobs = [
    ...all('jobRuns').map((run) =>
      describe(
        run,
        run.request.jobDriver.sparkSubmit.entryPoint,
        run.request.jobDriver.sparkSubmit.entryPointArguments,
      ),
    ),
    ...all('steps')
      .filter(({ request }) => !isStopStep({ kind: 'step', args: request.HadoopJarStep.Args }))
      .map((step) => describe(step, step.request.HadoopJarStep.Args.at(-6), step.request.HadoopJarStep.Args.slice(-5))),
  ];
  const told = world.bus.events
    .filter(({ source }) => source === 'dropjar')
    .map(({ detail, time }) => ({ ...detail, at: Date.parse(time) }));

  return {
    ours: jobs.filter(({ isOurs }) => isOurs).sort((one, other) => one.item.createdAt - other.item.createdAt),
    theirs: jobs.filter(({ isOurs }) => !isOurs),
    clusters,
    applications: all('applications'),
    products: all('provisionedProducts'),
    told,
    verdicts: told.filter(({ status }) => status !== 'LOST'),
  };
}

export type Evidence = ReturnType<typeof evidenceOf>;
