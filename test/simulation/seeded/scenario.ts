import { replay } from '../../../cli/replay/replay.ts';

import { drawUnverified } from '../../../local/emr/index.ts';
import { manualRunId } from '../../../shared/runs/opening.ts';
import { ratings } from '../definitions.ts';
import { HOUR, MINUTE, SECOND, Simulation } from '../simulate.ts';
import { Dice } from './dice.ts';
import { drawPipeline, drawRedeploy, drawTarget } from './setting.ts';
import { raiseStorm } from './storm.ts';

const STORM = 40 * MINUTE;
const FAILURES = [
  {
    code: 1,
    logs: {
      stderr: 'Exception in thread "main" java.lang.IllegalStateException: bad row\n\tat Main.main(Main.java:3)',
    },
  },
  {
    code: 1,
    logs: {
      stderr:
        'Exception in thread "main" com.amazonaws.services.s3.model.AmazonS3Exception: Slow Down (Status Code: 503)',
    },
  },
];

/** What was done to the system, for the judge. */
export interface Story {
  simulation: Simulation;
  pipeline: ReturnType<typeof drawPipeline>;
  listingLag: number;
  calmAt: number;
  /** Each with the mark that its jobs will carry. */
  triggers: { mark: string; at: number; execution?: object }[];
  /** Each time that somebody asked for a run to end. */
  stops: { runId: string; at: number; isRedriven?: boolean }[];
}

/** Plays one seed to its end: a storm of faults, then calm until everything has had time to settle. */
export async function play(seed: number): Promise<Story> {
  const dice = new Dice(seed);
  const listingLag = dice.pick(0, 20 * SECOND, 100 * SECOND);
  const simulation = new Simulation(ratings(), {
    seed,
    standIn: { listingLag, unverified: drawUnverified(dice.random) },
    reachesYarn: dice.chance(0.4),
    job: (work) => {
      const isTheirs = JSON.stringify(work).includes('theirs');
      const seconds = dice.pick(
        dice.between(1, 30),
        dice.between(30, 900),
        dice.between(30, 900),
        isTheirs ? 600 : 3 * 3_600,
      );
      return { seconds, ignoresSigterm: dice.chance(0.2), ...(dice.chance(0.25) && dice.pick(...FAILURES)) };
    },
  });
  const { loop } = simulation.world;
  simulation.upload('jars/first.jar', 'there before the pipeline was');
  const { target, intrude } = await drawTarget(dice, simulation);
  await simulation.wait(listingLag + 5 * SECOND);
  const pipeline = drawPipeline(dice, target);
  simulation.deploy({ pipelines: { ratings: pipeline } });

  const story: Story = { simulation, pipeline, listingLag, calmAt: loop.now() + STORM, triggers: [], stops: [] };
  raiseStorm(dice, simulation, story.calmAt, (execution, status) => interrupt(dice, story, execution, status));
  const start = loop.now();
  for (const [at, act] of drawActs(dice, story, intrude).sort(([one], [other]) => one - other)) {
    await simulation.wait(Math.max(0, start + at - loop.now()));
    await act();
  }
  return settle(story);
}

export async function settle(story: Story): Promise<Story> {
  const { simulation } = story;
  const { loop } = simulation.world;
  // Repeats of an event can come this long after the storm.
  await simulation.wait(story.calmAt + STORM - loop.now());
  await simulation.as(() => replayDeadLetters(simulation));
  await simulation.finish(72 * HOUR).catch(() => undefined);
  await loop.runUntil(() => simulation.played.every(({ endedAt }) => endedAt !== undefined), 4 * HOUR);
  await simulation.wait(25 * MINUTE);
  simulation.checkDelegated();
  return story;
}

function replayDeadLetters({ services, world }: Simulation) {
  return replay(services, async (name, event) => {
    const result = await world.lambda.invoke(name, JSON.stringify(event));
    if (!('payload' in result)) throw new Error(result.message);
  });
}

export function runIdOf({ services }: Simulation, { input, name }): string {
  return JSON.parse(input).runId ?? manualRunId(services.stack, name);
}

function interrupt(dice: Dice, { simulation, stops }: Story, execution, status = 'ABORTED'): void {
  const { loop } = simulation.world;
  if (execution.status !== 'RUNNING') return;
  const runId = runIdOf(simulation, execution);
  execution.interrupt(status);
  const isRedriven = dice.chance(0.3);
  // A redrive takes the stop back, if it comes before anything has acted on it.
  stops.push({ runId, at: loop.now(), isRedriven });
  if (isRedriven) loop.after(dice.pick(0, 5 * SECOND, 10 * MINUTE), () => execution.redrivable && execution.redrive());
}

function drawActs(dice: Dice, story: Story, intrude: (count: number) => Promise<unknown>): [number, () => unknown][] {
  const { simulation, triggers, stops, pipeline } = story;
  const { world } = simulation;
  const soon = () =>
    dice.pick(0, dice.between(0, 20 * SECOND), dice.between(0, 3 * MINUTE), dice.between(0, 20 * MINUTE));
  const acts = [];
  const maybe = (probability, act, at = soon()) => dice.chance(probability) && acts.push([at, act]);
  const standIn = () => world.emr.all().findLast((each) => each.applications().length + each.clusters().length > 0);

  const trigger = (number) => {
    const kind = dice.pick('upload', 'upload', 'schedule', 'manual');
    const at = world.loop.now();
    if (kind === 'upload') {
      triggers.push({ mark: `upload ${number}`, at });
      simulation.upload(dice.pick('jars/same.jar', `jars/${number}.jar`), `upload ${number}`);
    } else if (kind === 'manual') {
      triggers.push({ mark: `manual ${number}`, at, execution: simulation.start({ params: { mark: number } }) });
    } else {
      const time = Math.floor(at / SECOND) * SECOND;
      const mark = `schedule ${new Date(time).toISOString().replace('.000', '')}`;
      if (!triggers.some((each) => each.mark === mark)) triggers.push({ mark, at });
      simulation.fire('ratings', time);
      if (dice.chance(0.3)) world.loop.after(soon(), () => simulation.fire('ratings', time));
    }
  };
  for (let number = dice.pick(1, 1, 2, 3); number > 0; number--) acts.push([soon(), trigger.bind(null, number)]);
  // One more, timed to meet the compute while the call that stops it is on its way.
  let isArmed = dice.chance(0.5);
  const { latency } = world.hooks;
  world.hooks.latency = (call) => {
    if (!isArmed || world.loop.now() > story.calmAt || !/^(Stop|Terminate)/.test(call.operation)) return latency(call);
    isArmed = false;
    world.loop.after(0, () => trigger(9));
    return dice.between(SECOND, 4 * SECOND);
  };

  for (const count of [1, 2]) maybe(0.3, () => simulation.as(() => intrude(count).catch(() => undefined)));
  maybe(0.12, () => interrupt(dice, story, dice.pick(...simulation.executions, { status: 'NONE' })));
  maybe(0.15, async () => {
    const run = dice.pick(...simulation.runs);
    if (!run) return;
    stops.push({ runId: run.runId, at: world.loop.now() });
    await simulation.cancel(run.runId, dice.chance(0.5));
  });
  maybe(0.12, () => {
    const cluster = dice.pick(
      ...standIn()
        .clusters()
        .filter(({ endReason }) => !endReason),
    );
    if (cluster) standIn().killCluster(cluster.id, 'INSTANCE_FAILURE', 'The master node was terminated');
  });
  maybe(0.2, () => simulation.redeploy({ pipelines: { ratings: drawRedeploy(dice, pipeline) } }));
  maybe(0.12, () => standIn().failNextJobRuns(dice.between(1, 3)), 0);
  maybe(
    0.12,
    () => standIn().failNextClusters(dice.between(1, 3), dice.pick('capacity', 'bootstrap-timeout', 'validation')),
    0,
  );
  maybe(0.1, () => standIn().failNextProvisionings(1), 0);
  return acts;
}
