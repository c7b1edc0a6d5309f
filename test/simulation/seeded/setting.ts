import { AddJobFlowStepsCommand, EMRClient } from '@aws-sdk/client-emr';
import { CreateApplicationCommand, EMRServerlessClient, StartJobRunCommand } from '@aws-sdk/client-emr-serverless';
import { launchCluster, TARGETS } from '../definitions.ts';
import { aws } from '../deployment.ts';
import type { Simulation } from '../simulate.ts';
import type { Dice } from './dice.ts';

export const STRANGER = 'stranger';

const ELSEWHERE = {
  region: 'eu-west-1',
  assumeRole: { arn: 'arn:aws:iam::222222222222:role/dropjar', externalId: 'x1' },
};
const THEIR_ROLE = 'arn:aws:iam::222222222222:role/jobs';

/** A target, and what other people have running around it. EMR's own idle rules are set so as not to hide a leak. */
export async function drawTarget(dice: Dice, simulation: Simulation) {
  const kind = dice.pick('own', 'own', 'borrowed', 'id', 'name', 'transient', 'transient', 'catalog');
  const where = dice.chance(0.12) ? ELSEWHERE : {};
  const isAway = where === ELSEWHERE;
  if (isAway) simulation.world.sts.roles.set(ELSEWHERE.assumeRole.arn, { externalId: 'x1' });
  const keepWarm = dice.chance(0.3) ? '10m' : undefined;
  const send = (client, command) => simulation.as(() => aws(client, where).send(command));

  if (kind === 'own' || kind === 'borrowed') {
    const autoStartConfiguration = { enabled: dice.chance(0.8) };
    const { applicationId } = await send(
      EMRServerlessClient,
      new CreateApplicationCommand({
        name: STRANGER,
        clientToken: STRANGER,
        type: 'SPARK',
        releaseLabel: 'emr-7.13.0',
        autoStartConfiguration,
        autoStopConfiguration: { enabled: false },
      }),
    );
    const own = { ...TARGETS.serverless, autoStop: '7d' };
    const target = {
      ...(kind === 'own' ? own : { kind: 'serverless', application: applicationId }),
      keepWarm,
      role: isAway ? THEIR_ROLE : undefined,
      ...where,
    };
    const jobDriver = { sparkSubmit: { entryPoint: 's3://theirs/job.jar' } };
    const intrude = (count) =>
      aws(EMRServerlessClient, where).send(
        new StartJobRunCommand({
          applicationId,
          name: STRANGER,
          clientToken: `${STRANGER}${count}`,
          executionRoleArn: THEIR_ROLE,
          jobDriver,
        }),
      );
    return { target, intrude };
  }

  const request = dice.chance(0.2) ? { ReleaseLabel: 'emr-5.27.0' } : { StepConcurrencyLevel: dice.pick(1, 2, 5) };
  const id = await launchCluster(simulation, request, where);
  if (kind === 'name' && dice.chance(0.5)) await launchCluster(simulation, request, where);
  const target = {
    id: { kind: 'cluster', id },
    name: TARGETS.cluster,
    transient: {
      ...TARGETS.transient,
      keepWarm,
      ...(isAway && { serviceRole: 'emr', instanceProfile: 'nodes' }),
      overrides: {
        RunJobFlow: {
          AutoTerminationPolicy: { IdleTimeout: 604_800 },
          Instances: { TerminationProtected: dice.chance(0.2) },
        },
      },
    },
    catalog: { ...TARGETS.catalog, keepWarm, name: dice.chance(0.3) ? 'shared-emr' : undefined },
  }[kind];
  const Steps = [
    {
      Name: STRANGER,
      ActionOnFailure: 'CONTINUE',
      HadoopJarStep: {
        Jar: 'command-runner.jar',
        Args: ['spark-submit', '--conf', `spark.yarn.tags=${STRANGER}`, 'theirs.jar'],
      },
    },
  ];
  const intrude = () => aws(EMRClient, where).send(new AddJobFlowStepsCommand({ JobFlowId: id, Steps }));
  return { target: { ...target, ...where }, intrude };
}

/** Each job is told what started it, which is how the judge knows it without asking the ledger. */
export function drawPipeline(dice: Dice, target: object) {
  const overlap = dice.pick('allow', 'allow', 'queue', 'skip', 'replace');
  // Only an application in cluster mode outlives a step that is killed.
  const deployMode = target.kind !== 'serverless' && dice.chance(0.5) ? 'cluster' : undefined;
  const job = (step) => ({
    kind: 'spark',
    deployMode,
    class: 'Main',
    args: ['${run.id}', '${trigger.kind}', '${trigger.time}', '${params.mark}', step],
  });
  return {
    triggers: { upload: 'jars/*.jar', schedule: { cron: '0 2 * * ? *' } },
    params: { mark: '-' },
    steps: dice.chance(0.25) ? [job('1'), job('2')] : [job('1')],
    target,
    overlap,
    maxConcurrent: overlap === 'queue' && dice.chance(0.3) ? 2 : undefined,
    timeout: dice.pick('12h', '12h', '12h', '20m'),
    monitoring: { maxRetries: dice.pick(0, 3, 3), onLost: dice.pick('detach', 'detach', 'cancel') },
    retries: { job: dice.pick(0, 0, 1) },
  };
}

/** A later definition: other settings for the same target, or another target altogether. */
export function drawRedeploy(dice: Dice, pipeline) {
  const { target } = pipeline;
  const changes = [{ ...TARGETS.serverless, autoStop: '7d' }, TARGETS.catalog];
  if (target.release) changes.push({ ...target, release: 'emr-7.12.0' }, { ...target, release: 'emr-7.12.0' });
  if (target.autoStop)
    changes.push({ ...target, architecture: 'arm64' }, { ...target, autoStop: '6d', maxConcurrentRuns: 5 });
  if (target.product) changes.push({ ...target, parameters: { Size: 'large' } });
  const steps = pipeline.steps.map((job) => ({ ...job, deployMode: undefined }));
  return { ...pipeline, steps, target: dice.pick(...changes) };
}
