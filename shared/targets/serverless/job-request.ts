import type { JobDriver, StartJobRunRequest } from '@aws-sdk/client-emr-serverless';
import { present } from '../../aws/present.ts';
import { seconds } from '../../config/duration.ts';
import type { TargetOf } from '../../config/schema/target.ts';
import { RunFailure } from '../../errors.ts';
import { kindOf } from '../../jobs/index.ts';
import { type HiveLaunch, option, pairs, type SparkLaunch } from '../../jobs/kind.ts';
import { jobName } from '../../names.ts';
import type { Compute } from '../../runs/run.ts';
import { overridden } from '../overrides.ts';
import { sparkOptions } from '../spark-options.ts';
import { refuseLong, runTags, type Subject } from '../subject.ts';

interface Driving {
  jobDriver: JobDriver;
  classification: string;
  properties: Record<string, string>;
}

const LIMITS = { arguments: 1_024, parameters: 102_400, entryPoint: 4_096, properties: 100, property: 1_024 };

// sparkSubmitParameters is one string with no documented quoting. Anything else goes as a property, which is not parsed.
const NEEDS_NO_QUOTES = /^[\w.,:/@=+%#-]+$/;

function spark(launch: SparkLaunch): Driving {
  const blank = launch.args.findIndex((argument) => argument.trim() === '');
  if (blank >= 0) {
    throw new RunFailure('configuration', `Argument ${blank + 1} is blank, which EMR Serverless does not accept.`, {
      advice: 'Give it a value, or join it to its option, as in --name=.',
    });
  }
  const settings = Object.entries(launch.conf);
  const isPlain = ([key, value]: [string, string]): boolean => value !== '' && NEEDS_NO_QUOTES.test(`${key}=${value}`);
  const options = sparkOptions({ ...launch, conf: Object.fromEntries(settings.filter(isPlain)) });
  const awkward = options.find((each) => /[\s"'\\]/.test(each));
  if (awkward) throw new RunFailure('configuration', `EMR Serverless cannot take spaces or quotes in ${awkward}.`);

  const parameters = options.join(' ');
  refuseLong('Arguments', launch.args.length, LIMITS.arguments);
  refuseLong('Characters in the Spark options', parameters.length, LIMITS.parameters);
  refuseLong('Characters in the entry point', launch.entryPoint.length, LIMITS.entryPoint);
  const sparkSubmit = {
    entryPoint: launch.entryPoint,
    entryPointArguments: launch.args.length > 0 ? launch.args : undefined,
    sparkSubmitParameters: parameters || undefined,
  };
  const properties = Object.fromEntries(settings.filter((setting) => !isPlain(setting)));
  return { jobDriver: { sparkSubmit }, classification: 'spark-defaults', properties };
}

function hive({ query, params, conf }: HiveLaunch): Driving {
  const parameters = pairs(params)
    .flatMap((pair) => option('--hivevar', pair))
    .join(' ');
  refuseLong('Characters in the Hive parameters', parameters.length, LIMITS.parameters);
  return {
    jobDriver: { hive: { query, parameters: parameters || undefined } },
    classification: 'hive-site',
    properties: conf,
  };
}

function checkProperties(properties: Record<string, string>): void {
  refuseLong('Settings that need quoting', Object.keys(properties).length, LIMITS.properties);
  for (const [key, value] of Object.entries(properties)) {
    refuseLong(`Characters in the setting ${key}`, value.length, LIMITS.property);
    // EMR writes these into a file of one setting a line, where a second line would be a second setting.
    if (/[\r\n]/.test(value) || value.trim() === '') {
      throw new RunFailure(
        'configuration',
        `The setting ${key} is blank or has a line break, which EMR Serverless cannot pass on.`,
      );
    }
  }
}

export function jobRequest(
  subject: Subject<TargetOf<'serverless'>>,
  compute: Compute,
  index: number,
): StartJobRunRequest {
  const { plan, target, run } = subject;
  const name = jobName(subject.name, index);
  const job = present(plan.jobs[index], 'a job');
  const launch = kindOf(job).launch(job, { onCluster: false, release: compute.release, name });
  if (launch.engine === 'command') throw new RunFailure('configuration', `A ${job.kind} job needs a cluster.`);

  const { jobDriver, classification, properties } = launch.engine === 'spark' ? spark(launch) : hive(launch);
  checkProperties(properties);
  const request: StartJobRunRequest = {
    applicationId: compute.id,
    clientToken: name,
    name,
    executionRoleArn: target.role,
    jobDriver,
    configurationOverrides: {
      applicationConfiguration: Object.keys(properties).length > 0 ? [{ classification, properties }] : undefined,
      monitoringConfiguration: { s3MonitoringConfiguration: { logUri: plan.logs, encryptionKeyArn: plan.kmsKey } },
    },
    executionTimeoutMinutes: run.policy.timeout ? Math.ceil(seconds(run.policy.timeout) / 60) : undefined,
    mode: launch.engine === 'spark' && launch.streaming ? 'STREAMING' : undefined,
    tags: runTags(subject),
  };
  return overridden(request, target.overrides.StartJobRun);
}
