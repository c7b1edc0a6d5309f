import type { Application, CreateApplicationRequest, JobRun, StartJobRunRequest } from '@aws-sdk/client-emr-serverless';
import { Account } from './account.ts';

export class ServerlessAccount extends Account {
  applicationId = '';

  async withApplication(request: Partial<CreateApplicationRequest> = {}): Promise<this> {
    const created = await this.serverless.createApplication({ type: 'SPARK', releaseLabel: 'emr-7.13.0', ...request });
    this.applicationId = created.applicationId ?? '';
    await this.clock.advance();
    return this;
  }

  async submit(request: Partial<StartJobRunRequest> = {}): Promise<string | undefined> {
    const { jobRunId } = await this.serverless.startJobRun({
      applicationId: this.applicationId,
      executionRoleArn: 'arn:aws:iam::000000000000:role/job',
      jobDriver: { sparkSubmit: { entryPoint: 's3://bucket/job.jar' } },
      ...request,
    });
    return jobRunId;
  }

  /** Submits, and waits for the run to get as far as it can. */
  async run(request: Partial<StartJobRunRequest> = {}): Promise<string | undefined> {
    const jobRunId = await this.submit(request);
    await this.clock.advance();
    return jobRunId;
  }

  async jobRun(jobRunId: string | undefined): Promise<JobRun | undefined> {
    return (await this.serverless.getJobRun({ applicationId: this.applicationId, jobRunId })).jobRun;
  }

  async application(): Promise<Application | undefined> {
    return (await this.serverless.getApplication({ applicationId: this.applicationId })).application;
  }

  async start(): Promise<void> {
    await this.serverless.startApplication({ applicationId: this.applicationId });
    await this.clock.advance();
  }

  stop(): Promise<unknown> {
    return this.serverless.stopApplication({ applicationId: this.applicationId });
  }

  cancel(jobRunId: string | undefined, shutdownGracePeriodInSeconds?: number): Promise<unknown> {
    return this.serverless.cancelJobRun({ applicationId: this.applicationId, jobRunId, shutdownGracePeriodInSeconds });
  }
}
