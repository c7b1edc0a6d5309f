import type { AddJobFlowStepsInput, HadoopJarStepConfig } from '@aws-sdk/client-emr';
import { present } from '../../aws/present.ts';
import type { TargetOf } from '../../config/schema/target.ts';
import { RunFailure } from '../../errors.ts';
import { kindOf } from '../../jobs/index.ts';
import { bash, type Launch, option, pairs, type SparkLaunch } from '../../jobs/kind.ts';
import { jobName } from '../../names.ts';
import type { Compute } from '../../runs/run.ts';
import { overridden } from '../overrides.ts';
import { sparkOptions } from '../spark-options.ts';
import { refuseLong, type Subject } from '../subject.ts';
import { workersOf } from './instances.ts';

export type OnCluster = TargetOf<'cluster' | 'transient' | 'catalog'>;

const COMMAND_RUNNER = 'command-runner.jar';
const LONGEST_STEP = 10_240;

function sparkSubmit(launch: SparkLaunch, tag: string): string[] {
  // In cluster mode the arguments pass through YARN, which takes {{ and }} for its own markers.
  const eaten =
    launch.deployMode === 'cluster' ? launch.args.findIndex((each) => /\{\{|\}\}|<CPS>|<LOG_DIR>/.test(each)) : -1;
  if (eaten >= 0) {
    throw new RunFailure(
      'configuration',
      `Argument ${eaten + 1} holds {{, }} or another marker that YARN would rewrite.`,
      {
        advice: 'Use deployMode: client, put a space between the braces, or pass the value in a file.',
      },
    );
  }
  const tags = [launch.conf['spark.yarn.tags'], tag].filter(Boolean).join(',');
  return [
    'spark-submit',
    ...option('--deploy-mode', launch.deployMode),
    ...sparkOptions({ ...launch, conf: { ...launch.conf, 'spark.yarn.tags': tags } }),
    launch.entryPoint,
    ...launch.args,
  ];
}

function jarStep(launch: Launch, tag: string, region: string): HadoopJarStepConfig {
  switch (launch.engine) {
    case 'spark':
      return { Jar: COMMAND_RUNNER, Args: sparkSubmit(launch, tag) };
    case 'hive': {
      const variables = pairs(launch.params).flatMap((pair) => ['-d', pair]);
      const settings = pairs({ ...launch.conf, 'tez.application.tags': tag }).flatMap((pair) => ['-hiveconf', pair]);
      const args = ['hive-script', '--run-hive-script', '--args', '-f', launch.query, ...variables, ...settings];
      return { Jar: COMMAND_RUNNER, Args: args };
    }
    case 'command':
      return launch.script
        ? {
            Jar: `s3://${region}.elasticmapreduce/libs/script-runner/script-runner.jar`,
            Args: [launch.script, ...launch.args],
          }
        : { Jar: COMMAND_RUNNER, Args: launch.args };
  }
}

export function stepRequest(subject: Subject<OnCluster>, compute: Compute, index: number): AddJobFlowStepsInput {
  const { plan, target, stack } = subject;
  const name = jobName(subject.name, index);
  const job = present(plan.jobs[index], 'a job');
  const workers = target.kind === 'transient' ? workersOf(target) : undefined;
  const launch = kindOf(job).launch(job, { onCluster: true, release: compute.release, name, workers });
  const HadoopJarStep = jarStep(launch, name, target.region ?? stack.region);

  const strings = [HadoopJarStep.Jar ?? '', ...(HadoopJarStep.Args ?? [])];
  refuseLong("Characters in the step's command", strings.join('').length, LONGEST_STEP);
  const unsendable = strings.findIndex((each) => /(?![\t\r\n\x7f-\x9f])\p{Cc}/u.test(each));
  if (unsendable >= 0) {
    throw new RunFailure('configuration', `Part ${unsendable} of the step's command holds a control character.`);
  }

  // CONTINUE is the only action that leaves other people's steps alone. Our next step is added when this one is done.
  const step = { Name: job.name ? `${name} ${job.name}` : name, ActionOnFailure: 'CONTINUE', HadoopJarStep } as const;
  return overridden(
    { JobFlowId: compute.id, Steps: [overridden(step, target.overrides.Step)], ExecutionRoleArn: target.role },
    target.overrides.AddJobFlowSteps,
  );
}

const KILL_BY_TAG = [
  'found=$(yarn application -list -appTags "$1")',
  'for id in $(echo "$found" | grep -o "^ *application_[0-9_]*"); do yarn application -kill "$id"; done',
];

export function stopStepRequest(clusterId: string, tag: string, role: string | undefined): AddJobFlowStepsInput {
  const HadoopJarStep = { Jar: COMMAND_RUNNER, Args: bash(KILL_BY_TAG, [tag]) };
  const Steps = [{ Name: `${tag}-stop`, ActionOnFailure: 'CONTINUE', HadoopJarStep } as const];
  return { JobFlowId: clusterId, Steps, ExecutionRoleArn: role };
}
