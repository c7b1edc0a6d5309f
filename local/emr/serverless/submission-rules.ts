import { releaseIsAtLeast } from '../release.ts';
import type { Unverified } from '../unverified.ts';
import { ApiError, invalid } from '../wire/api-error.ts';
import type { Application } from './application.ts';
import type { StartJobRun } from './requests.ts';
import { checkSparkWorkers } from './worker-rules.ts';

const WEEK_IN_MINUTES = 10_080;
const HIVE_FOLDERS = ['hive.exec.scratchdir', 'hive.metastore.warehouse.dir'];

/** A job's settings of one classification. Its own come over its application's, and its command line over both. */
function settingsOf(request: StartJobRun, application: Application, name: string): Map<string, string> {
  const configurations = [
    ...(application.configuration.runtimeConfiguration ?? []),
    ...(request.configurationOverrides?.applicationConfiguration ?? []),
  ].filter(({ classification }) => classification === name);
  const { sparkSubmit, hive } = request.jobDriver;
  const commandLine = sparkSubmit?.sparkSubmitParameters ?? hive?.parameters ?? '';
  const settings = new Map(configurations.flatMap(({ properties = {} }) => Object.entries(properties)));
  for (const [, key = '', value = ''] of commandLine.matchAll(/--(?:hive)?conf\s+([\w.-]+)=(\S+)/g)) {
    settings.set(key, value);
  }
  return settings;
}

function checkTimeout({ mode, executionTimeoutMinutes: minutes }: StartJobRun, application: Application): void {
  if (mode === 'STREAMING') {
    if (minutes) throw invalid('A streaming job cannot have an execution timeout.');
    return;
  }
  const isTooLong = minutes === 0 || (minutes ?? 0) > WEEK_IN_MINUTES;
  if (isTooLong && releaseIsAtLeast(application.configuration.releaseLabel, 7, 11)) {
    throw invalid('The execution timeout of a batch job is at most 7 days from release emr-7.11.0.');
  }
}

export function checkJobRun(request: StartJobRun, application: Application, unverified: Unverified): void {
  const { sparkSubmit, hive } = request.jobDriver;
  const [wanted, other] = application.type === 'Spark' ? [sparkSubmit, hive] : [hive, sparkSubmit];
  if (!wanted || other) throw invalid(`The job driver does not match the application type ${application.type}.`);
  if (
    unverified.newlinesInArguments !== 'accepted' &&
    sparkSubmit?.entryPointArguments?.some((arg) => /[\r\n]/.test(arg))
  ) {
    throw invalid("Value at 'jobDriver.sparkSubmit.entryPointArguments' failed to satisfy constraint: .*\\S.*");
  }
  const isStreaming = request.mode === 'STREAMING';
  if ((isStreaming || request.retryPolicy) && !releaseIsAtLeast(application.configuration.releaseLabel, 7, 1)) {
    throw invalid('Streaming mode and retry policies require release emr-7.1.0 or later.');
  }
  if (isStreaming && hive) throw invalid('Streaming mode is only supported for Spark.');
  checkTimeout(request, application);
  if (sparkSubmit) checkSparkWorkers(settingsOf(request, application, 'spark-defaults'));
  const missing = hive && HIVE_FOLDERS.find((key) => !settingsOf(request, application, 'hive-site').has(key));
  if (missing) throw invalid(`A Hive job must set ${missing}.`);
  const misplaced = isStreaming ? 'maxAttempts' : 'maxFailedAttemptsPerHour';
  if (request.retryPolicy?.[misplaced])
    throw invalid(`${misplaced} is not supported in ${request.mode ?? 'BATCH'} mode.`);
}

export function checkApplicationState(application: Application, unverified: Unverified): void {
  const answer = answerIn(application, unverified);
  if (answer === 'accepted') return;
  const message = `Application ${application.id} cannot accept job runs. Current status: ${application.state}`;
  throw new ApiError(answer, message, answer === 'ConflictException' ? 409 : 400);
}

function answerIn(application: Application, unverified: Unverified): Unverified['startJobRunWhileStopping'] {
  if (application.is('STARTED')) return 'accepted';
  if (application.is('TERMINATED') || !application.configuration.autoStartConfiguration?.enabled)
    return 'ValidationException';
  if (application.is('STOPPING')) return unverified.startJobRunWhileStopping;
  return application.is('CREATING', 'STARTING') ? unverified.startJobRunWhileStarting : 'accepted';
}
