import { type Cluster, DescribeClusterCommand, EMRClient, paginateListClusters } from '@aws-sdk/client-emr';
import { EMRServerlessClient, GetApplicationCommand } from '@aws-sdk/client-emr-serverless';
import { isUnknownId } from '../../shared/aws/faults.ts';
import type { TargetOf } from '../../shared/config/schema/target.ts';
import { ignoring } from '../../shared/errors.ts';
import { TAKES_STEPS, takesSteps } from '../../shared/targets/clusters/cluster.ts';
import {
  accessTo,
  type Check,
  failed,
  named,
  type Patient,
  passed,
  targetsOf,
  unchecked,
  type Verdict,
  warning,
} from './check.ts';

const LOOK_AGAIN = 'Correct it in the definition, and check the Region and the account.';

/** The applications and clusters that the definition expects to find. */
export function borrowedChecks({ aws, definition }: Patient): Check[] {
  return targetsOf(definition).flatMap((target): Check[] => {
    if (target.kind === 'serverless' && target.application) {
      const { application: id } = target;
      const run = (): Promise<Verdict> => application(aws(EMRServerlessClient, accessTo(target)), id);
      return [{ name: named(`Application ${id}`, target), run }];
    }
    if (target.kind !== 'cluster') return [];
    const emr = aws(EMRClient, accessTo(target));
    const { id, name, tags } = target;
    const label = ['Cluster', id ?? name, ...Object.entries(tags).map((tag) => tag.join('='))].join(' ');
    return [{ name: named(label, target), run: () => (id ? clusterById(emr, id) : clusterByName(emr, target)) }];
  });
}

async function application(emr: EMRServerlessClient, applicationId: string): Promise<Verdict> {
  const reply = await emr
    .send(new GetApplicationCommand({ applicationId }))
    .catch(ignoring('ResourceNotFoundException'));
  const { state = 'TERMINATED', releaseLabel } = reply?.application ?? {};
  return state === 'TERMINATED'
    ? failed('It does not exist.', LOOK_AGAIN)
    : passed(`It is ${state}, on ${releaseLabel}.`);
}

async function describe(emr: EMRClient, ClusterId: string | undefined): Promise<Cluster | undefined> {
  try {
    return (await emr.send(new DescribeClusterCommand({ ClusterId }))).Cluster;
  } catch (error) {
    if (isUnknownId(error)) return undefined;
    throw error;
  }
}

function judge(cluster: Cluster): Verdict {
  const state = `${cluster.Id} is ${cluster.Status?.State}`;
  if (!takesSteps(cluster)) return failed(`${state}, and takes no steps.`, 'Name a running cluster.');
  return cluster.LogUri
    ? passed(`${state}.`)
    : warning(`${state}, and keeps no logs in S3.`, 'Launch it with a log URI, or failures cannot be diagnosed.');
}

async function clusterById(emr: EMRClient, id: string): Promise<Verdict> {
  const cluster = await describe(emr, id);
  return cluster ? judge(cluster) : failed('It does not exist.', LOOK_AGAIN);
}

async function clusterByName(emr: EMRClient, { name, tags }: TargetOf<'cluster'>): Promise<Verdict> {
  if (JSON.stringify([name, tags]).includes('${')) return unchecked('Its name or tags differ from run to run.');
  for await (const { Clusters = [] } of paginateListClusters({ client: emr }, { ClusterStates: TAKES_STEPS })) {
    for (const { Id } of Clusters.filter(({ Name }) => Name === name)) {
      const cluster = await describe(emr, Id);
      const has = ([key, value]: [string, string]): boolean | undefined =>
        cluster?.Tags?.some(({ Key, Value }) => Key === key && Value === value);
      if (cluster && Object.entries(tags).every(has)) return judge(cluster);
    }
  }
  return failed('No such cluster is taking steps.', `Names are case-sensitive. ${LOOK_AGAIN}`);
}
