import { CreateApplicationCommand, EMRServerlessClient, StartJobRunCommand } from '@aws-sdk/client-emr-serverless';
import { ratings, TARGETS } from '../definitions.ts';
import { aws } from '../deployment.ts';
import { MINUTE, SECOND, Simulation } from '../simulate.ts';
import { Dice } from './dice.ts';
import { type Story, settle } from './scenario.ts';
import { drawPipeline, STRANGER } from './setting.ts';

function begin(simulation: Simulation, target: object): Story {
  const drawn = drawPipeline(new Dice(1), target);
  const pipeline = { ...drawn, steps: drawn.steps.slice(0, 1) };
  const at = simulation.world.loop.now();
  simulation.deploy({ pipelines: { ratings: pipeline } });
  simulation.upload('jars/1.jar', 'upload 1');
  return { simulation, pipeline, listingLag: 0, calmAt: at, triggers: [{ mark: 'upload 1', at }], stops: [] };
}

/** Situations that the seeds come to too seldom, for the same judge. */
export const RARE_STORIES: Record<string, () => Promise<Story>> = {
  "a stranger's job is still waiting as ours ends": async () => {
    const standIn = { delays: { jobRunLaunch: 2 * MINUTE }, unverified: { waitingJobsBlockStop: false } };
    const simulation = new Simulation(ratings(), { standIn, job: { seconds: 300 } });
    const send = (command) => simulation.as(() => aws(EMRServerlessClient).send(command));
    const { applicationId } = await send(
      new CreateApplicationCommand({ name: STRANGER, type: 'SPARK', releaseLabel: 'emr-7.13.0' }),
    );
    const story = begin(simulation, { kind: 'serverless', application: applicationId });

    await simulation.until(() => simulation.played.length > 0);
    await simulation.wait(240 * SECOND);
    const jobDriver = { sparkSubmit: { entryPoint: 's3://theirs/job.jar' } };
    await send(
      new StartJobRunCommand({
        applicationId,
        name: STRANGER,
        executionRoleArn: 'arn:aws:iam::123456789012:role/theirs',
        jobDriver,
      }),
    );
    return settle(story);
  },

  'an upload comes while the ledger is down': async () => {
    const simulation = new Simulation(ratings());
    const mend = simulation.failing(({ service }) => service === 'dynamodb', 'fail', Number.POSITIVE_INFINITY);
    const story = begin(simulation, TARGETS.serverless);
    await simulation.wait(10 * MINUTE);
    mend();
    return settle(story);
  },
};
