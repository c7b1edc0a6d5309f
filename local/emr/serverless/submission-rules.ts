import { releaseIsAtLeast } from '../release.ts';
import type { Unverified } from '../unverified.ts';
import { ApiError, invalid } from '../wire/api-error.ts';
import type { Application } from './application.ts';
import type { StartJobRun } from './requests.ts';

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
  if (isStreaming && request.executionTimeoutMinutes)
    throw invalid('A streaming job cannot have an execution timeout.');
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
