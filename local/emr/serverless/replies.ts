import { epochSeconds } from '../wire/http.ts';
import type { World } from '../world.ts';
import type { Application } from './application.ts';
import { usageOf } from './billing.ts';
import type { JobRun } from './job-run.ts';

export function applicationSummary(application: Application): object {
  return { id: application.id, ...applicationBasics(application) };
}

export function applicationDetail(application: Application): object {
  const image = application.configuration.imageConfiguration;
  return {
    ...application.configuration,
    ...applicationBasics(application),
    applicationId: application.id,
    tags: application.tags,
    imageConfiguration: image?.imageUri ? { ...image, resolvedImageDigest: application.imageDigest } : undefined,
  };
}

export function jobRunSummary(run: JobRun): object {
  return { id: run.id, type: run.application.type, ...jobRunBasics(run) };
}

export function jobRunDetail(world: World, run: JobRun): object {
  const { jobDriver, configurationOverrides, retryPolicy } = run.request;
  return {
    ...jobRunBasics(run),
    ...usageOf(world, run),
    jobRunId: run.id,
    jobDriver,
    configurationOverrides,
    retryPolicy,
    tags: run.tags,
    networkConfiguration: run.application.configuration.networkConfiguration,
    executionTimeoutMinutes: run.timeoutMinutes,
    startedAt: epochSeconds(run.firstEntered('RUNNING')),
    endedAt: epochSeconds(run.endedAt),
    imageConfiguration: run.imageUri ? { imageUri: run.imageUri, resolvedImageDigest: run.imageDigest } : undefined,
  };
}

function applicationBasics(application: Application): object {
  const { name, arn, type, state, stateDetails, configuration } = application;
  return {
    name,
    arn,
    type,
    state,
    stateDetails,
    releaseLabel: configuration.releaseLabel,
    architecture: configuration.architecture,
    createdAt: epochSeconds(application.createdAt),
    updatedAt: epochSeconds(application.updatedAt),
  };
}

function jobRunBasics(run: JobRun): object {
  const { applicationId, name, arn, createdBy, state, stateDetails, releaseLabel, mode, attempt } = run;
  return {
    applicationId,
    name,
    arn,
    createdBy,
    state,
    stateDetails,
    releaseLabel,
    mode,
    attempt,
    executionRole: run.request.executionRoleArn,
    createdAt: epochSeconds(run.createdAt),
    updatedAt: epochSeconds(run.updatedAt),
  };
}
