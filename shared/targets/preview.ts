import type { Compute } from '../runs/run.ts';
import { kerberosAttributes, launchRequest } from './clusters/launch-request.ts';
import { provisionRequest } from './clusters/provision-request.ts';
import { type OnCluster, stepRequest } from './clusters/step-request.ts';
import { applicationRequest } from './serverless/application-request.ts';
import { jobRequest } from './serverless/job-request.ts';
import type { Subject } from './subject.ts';

export interface Request {
  service: 's3' | 'emr-serverless' | 'emr' | 'servicecatalog';
  operation: string;
  input: object;
}

const UNKNOWN = { application: '00f0000000000000', cluster: 'j-0000000000000' };

/** The requests that create a run's compute and jobs. Building them also checks them against AWS's limits. */
export async function requestsOf(subject: Subject): Promise<Request[]> {
  const { target, plan, name } = subject;
  const steps = (onCluster: OnCluster, compute: Compute): Request[] =>
    plan.jobs.map((_, index) => ({
      service: 'emr',
      operation: 'AddJobFlowSteps',
      input: stepRequest({ ...subject, target: onCluster }, compute, index),
    }));

  switch (target.kind) {
    case 'serverless': {
      const service = 'emr-serverless';
      const compute = { id: target.application ?? UNKNOWN.application, release: target.release };
      const jobs = plan.jobs.map(
        (_, index): Request => ({
          service,
          operation: 'StartJobRun',
          input: jobRequest({ ...subject, target }, compute, index),
        }),
      );
      if (target.application) return jobs;
      const input = { ...applicationRequest({ ...subject, target }), clientToken: name };
      return [{ service, operation: 'CreateApplication', input }, ...jobs];
    }
    case 'cluster':
      return steps(target, { id: target.id ?? UNKNOWN.cluster });
    case 'transient': {
      const KerberosAttributes = await kerberosAttributes(target, async () => '(read from Secrets Manager at launch)');
      const input = { ...launchRequest({ ...subject, target }, name), KerberosAttributes };
      return [
        { service: 'emr', operation: 'RunJobFlow', input },
        ...steps(target, { id: UNKNOWN.cluster, release: target.release }),
      ];
    }
    case 'catalog': {
      const input = provisionRequest({ ...subject, target }, name);
      return [
        { service: 'servicecatalog', operation: 'ProvisionProduct', input },
        ...steps(target, { id: UNKNOWN.cluster }),
      ];
    }
  }
}
