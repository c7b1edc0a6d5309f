import {
  paginateListAWSDefaultServiceQuotas,
  paginateListServiceQuotas,
  ServiceQuotasClient,
} from '@aws-sdk/client-service-quotas';
import { jobsOf } from '../../shared/config/pipeline.ts';
import type { Job } from '../../shared/config/schema/job.ts';
import type { Pipeline } from '../../shared/config/schema/pipeline.ts';
import type { TargetOf } from '../../shared/config/schema/target.ts';
import {
  accessTo,
  type Check,
  failed,
  named,
  type Patient,
  passed,
  unchecked,
  type Verdict,
  warning,
} from './check.ts';

/** The vCPUs that a pipeline takes. */
interface Need {
  pipeline: string;
  /** For one job to start. */
  least: number;
  /** With the runs and the growth that its definition allows. */
  most: number;
}

/** What EMR Serverless gives a job that does not say. */
const DEFAULTS = { cores: 4, executors: 3, hiveDriverCores: 2 };
const RAISE = 'Raise "Max concurrent vCPUs per account" for EMR Serverless in the Service Quotas console.';

/** EMR Serverless fails a job that would pass the account's quota, and a new account's is small. */
export function vCpuChecks({ aws, definition }: Patient): Check[] {
  const byPlace = new Map<string, Need[]>();
  return Object.entries(definition.pipelines).flatMap(([name, pipeline]) => {
    const { target } = pipeline;
    if (target.kind !== 'serverless') return [];
    const label = named('vCPU quota', target);
    const needs = byPlace.get(label) ?? [];
    needs.push(needOf(name, pipeline, target));
    byPlace.set(label, needs);
    return [{ name: label, run: async () => judge(await quotaOf(aws(ServiceQuotasClient, accessTo(target))), needs) }];
  });
}

function coresOf(job: Job): { least: number; most: number } {
  const conf: Record<string, string> = 'conf' in job ? job.conf : {};
  const setting = (key: string, otherwise: number): number => Number(conf[key]) || otherwise;
  if (job.kind === 'hive') {
    const cores =
      setting('hive.driver.cores', DEFAULTS.hiveDriverCores) + setting('hive.tez.cpu.vcores', DEFAULTS.cores);
    return { least: cores, most: cores };
  }
  const limit = setting('spark.dynamicAllocation.maxExecutors', 0);
  const initial = setting(
    'spark.executor.instances',
    setting('spark.dynamicAllocation.initialExecutors', DEFAULTS.executors),
  );
  const withExecutors = (count: number): number =>
    setting('spark.driver.cores', DEFAULTS.cores) + count * setting('spark.executor.cores', DEFAULTS.cores);
  return { least: withExecutors(Math.min(initial, limit || initial)), most: withExecutors(limit || initial) };
}

function needOf(name: string, pipeline: Pipeline, { initialCapacity, maximumCapacity }: TargetOf<'serverless'>): Need {
  const jobs = jobsOf(pipeline).map(coresOf);
  const workers = [initialCapacity?.driver, initialCapacity?.executor];
  const kept = workers.reduce((sum, each) => sum + (each ? each.count * Number.parseInt(each.cpu, 10) : 0), 0);
  const ceiling = maximumCapacity && Number.parseInt(maximumCapacity.cpu, 10);
  const least = Math.min(Math.max(kept, ...jobs.map((job) => job.least)), ceiling ?? Number.POSITIVE_INFINITY);
  const most = ceiling ?? Math.max(least, ...jobs.map((job) => job.most)) * (pipeline.maxConcurrent ?? 1);
  return { pipeline: name, least, most };
}

/** A quota that was never changed may be listed only among the defaults. */
async function quotaOf(client: ServiceQuotasClient): Promise<number | undefined> {
  for (const paginate of [paginateListServiceQuotas, paginateListAWSDefaultServiceQuotas]) {
    for await (const { Quotas } of paginate({ client }, { ServiceCode: 'emr-serverless' })) {
      const quota = Quotas?.find(({ QuotaName = '' }) => /concurrent vCPUs/i.test(QuotaName));
      if (quota) return quota.Value;
    }
  }
  return undefined;
}

function judge(quota: number | undefined, needs: Need[]): Verdict {
  if (quota === undefined) return unchecked('Service Quotas does not list it.');
  const tooLarge = needs
    .filter(({ least }) => least > quota)
    .map(({ pipeline, least }) => `${pipeline} starts with ${least}`);
  if (tooLarge.length > 0) return failed(`It is ${quota}, and ${tooLarge.join(', ')}.`, RAISE);
  const total = needs.reduce((sum, { most }) => sum + most, 0);
  const detail = `It is ${quota}, and the pipelines together ask for ${total}.`;
  return total > quota ? warning(detail, RAISE) : passed(detail);
}
