import { releaseIsAtLeast } from '../release.ts';
import { ApiError, invalid } from '../wire/api-error.ts';
import { Tokens } from '../wire/tokens.ts';
import type { World } from '../world.ts';
import { Application } from './application.ts';
import { JobRun } from './job-run.ts';
import type { Changeable, CreateApplication, StartJobRun } from './requests.ts';
import { checkApplicationState, checkJobRun } from './submission-rules.ts';

export const CAPACITY_FAILURE =
  'Job failed. ApplicationMaxCapacityExceededException: Worker could not be allocated as the application has exceeded maximumCapacity settings';

const MAX_QUEUED_RUNS = 2000;
const TOKEN_REFUSALS = { conflict: (message: string) => new ApiError('ConflictException', message, 409), invalid };

/** One account's applications and job runs. */
export class Serverless {
  readonly applications = new Map<string, Application>();
  readonly jobRuns = new Map<string, JobRun>();
  /** The `stateDetails` with which the next job runs fail before they run. */
  readonly launchFailures: string[] = [];
  readonly #world: World;
  readonly #applicationTokens: Tokens<Application>;
  readonly #jobRunTokens: Tokens<JobRun>;

  constructor(world: World) {
    this.#world = world;
    this.#applicationTokens = new Tokens(world, TOKEN_REFUSALS);
    this.#jobRunTokens = new Tokens(world, TOKEN_REFUSALS);
  }

  application(id: string): Application {
    const application = this.applications.get(id);
    if (!application) throw notFound(`Application ${id} does not exist`);
    return application;
  }

  jobRun({ applicationId, jobRunId }: { applicationId: string; jobRunId: string }): JobRun {
    const run = this.jobRuns.get(jobRunId);
    if (run?.application !== this.application(applicationId)) throw notFound(`Job run ${jobRunId} does not exist`);
    return run;
  }

  tagsOf(arn: string): Record<string, string> {
    const id = arn.slice(arn.lastIndexOf('/') + 1);
    const resource = this.applications.get(id) ?? this.jobRuns.get(id);
    if (resource?.arn !== arn) throw notFound(`Resource ${arn} does not exist`);
    return resource.tags;
  }

  async createApplication(request: CreateApplication): Promise<Application> {
    await this.#checkConfiguration(request, request.releaseLabel);
    return this.#applicationTokens.once(request.clientToken, request, () => {
      const application = new Application(this.#world, request);
      this.applications.set(application.id, application);
      return application;
    });
  }

  async updateApplication(id: string, changes: Changeable): Promise<Application> {
    const application = this.application(id);
    const digest = await this.#checkConfiguration(
      changes,
      changes.releaseLabel ?? application.configuration.releaseLabel,
    );
    application.update(changes, digest);
    return application;
  }

  async startJobRun(request: StartJobRun): Promise<JobRun> {
    const application = this.application(request.applicationId);
    const imageUri = application.configuration.imageConfiguration?.imageUri;
    const digest = imageUri && !application.pinsImageAtStart ? await this.#digestOf(imageUri) : undefined;
    return this.#jobRunTokens.once(`${application.id}/${request.clientToken}`, request, () => {
      checkJobRun(request, application, this.#world.settings.unverified);
      checkApplicationState(application, this.#world.settings.unverified);
      const queued = [...this.applications.values()].reduce((sum, each) => sum + each.queued, 0);
      if (queued >= MAX_QUEUED_RUNS)
        throw invalid(`The account has reached its limit of ${MAX_QUEUED_RUNS} queued job runs.`);
      const run = new JobRun(this.#world, application, request, digest, this.launchFailures.shift());
      this.jobRuns.set(run.id, run);
      application.accept(run);
      return run;
    });
  }

  /** Gives the digest of the image, when one is named. */
  async #checkConfiguration(configuration: Changeable, releaseLabel: string): Promise<string | undefined> {
    if (!releaseIsAtLeast(releaseLabel, 6, 6)) throw invalid(`Release label ${releaseLabel} is not supported.`);
    if (configuration.schedulerConfiguration && !releaseIsAtLeast(releaseLabel, 7, 0)) {
      throw invalid('Scheduler configuration requires release emr-7.0.0 or later.');
    }
    const imageUri = configuration.imageConfiguration?.imageUri;
    if (!imageUri) return undefined;
    if (!releaseIsAtLeast(releaseLabel, 6, 9)) throw invalid('Custom images require release emr-6.9.0 or later.');
    return this.#digestOf(imageUri);
  }

  async #digestOf(imageUri: string): Promise<string> {
    const digest = await this.#world.ports.resolveImage(imageUri);
    if (!digest) throw invalid(`The image ${imageUri} does not exist.`);
    return digest;
  }
}

function notFound(message: string): ApiError {
  return new ApiError('ResourceNotFoundException', message, 404);
}
