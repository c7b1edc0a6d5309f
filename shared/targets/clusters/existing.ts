import type { Cluster } from '@aws-sdk/client-emr';
import { Emr } from '../../aws/emr.ts';
import type { TargetOf } from '../../config/schema/target.ts';
import { RunFailure } from '../../errors.ts';
import type { Context, Driver } from '../driver.ts';
import { clusterIfKnown, computeOf, TAKES_STEPS, takesSteps, whyItEnded } from './cluster.ts';
import { ACTIVE_STEPS } from './step-status.ts';
import { onCluster } from './steps.ts';

type Existing = TargetOf<'cluster'>;

const MOST_NEAR_MISSES = 5;

/** A cluster that somebody else runs. Nothing is ever done to it but adding and cancelling our own steps. */
export function driver(context: Context<Existing>): Driver {
  const { target } = context;
  const emr = new Emr(context.remote);
  return onCluster(context, emr, {
    acquire: async () => computeOf(await (target.id ? byId(emr, target, target.id) : byName(emr, target))),
    release: () => Promise.resolve(),
  });
}

async function byId(emr: Emr, target: Existing, id: string): Promise<Cluster> {
  const cluster = await clusterIfKnown(emr, id);
  if (cluster && takesSteps(cluster)) return cluster;
  throw new RunFailure('configuration', cluster ? whyItEnded(cluster, target) : `There is no cluster ${id}.`, {
    advice: 'Give the id of a running cluster, or find one by name so that the pipeline outlives it.',
  });
}

async function byName(emr: Emr, { name = '', tags }: Existing): Promise<Cluster> {
  const matches: Cluster[] = [];
  const nearMisses: string[] = [];
  for await (const { Id = '', Name = '', Status } of emr.clusters({ ClusterStates: [...TAKES_STEPS, 'TERMINATING'] })) {
    if (Name !== name) {
      if (resembles(Name, name)) nearMisses.push(`${Id} is named "${Name}"`);
      continue;
    }
    // A listing has no tags.
    const cluster = await emr.cluster(Id);
    const wrongTag = Object.entries(tags).find(
      ([key, value]) => !cluster.Tags?.some(({ Key, Value }) => Key === key && Value === value),
    );
    if (!takesSteps(cluster)) nearMisses.push(`${Id} is ${cluster.Status?.State ?? Status?.State}`);
    else if (wrongTag) nearMisses.push(`${Id} lacks the tag ${wrongTag.join('=')}`);
    else matches.push(cluster);
  }

  const chosen = await leastBusy(emr, matches);
  if (chosen) return chosen;
  const near = nearMisses.length > 0 ? ` Near misses: ${nearMisses.slice(0, MOST_NEAR_MISSES).join('; ')}.` : '';
  throw new RunFailure('configuration', `No cluster named "${name}" is taking steps.${near}`, {
    advice: 'Names are case-sensitive, and every tag must match. Check the Region and the account too.',
  });
}

function resembles(one: string, other: string): boolean {
  const [a = '', b = ''] = [one, other].map((name) => name.toLowerCase().replace(/[\s_.-]/g, ''));
  return a !== '' && (a.includes(b) || b.includes(a));
}

async function leastBusy(emr: Emr, clusters: Cluster[]): Promise<Cluster | undefined> {
  if (clusters.length <= 1) return clusters[0];
  const loads: { cluster: Cluster; load: number }[] = [];
  for (const cluster of clusters) {
    let steps = 0;
    for await (const _ of emr.steps(`${cluster.Id}`, ACTIVE_STEPS)) steps++;
    loads.push({ cluster, load: steps / (cluster.StepConcurrencyLevel ?? 1) });
  }
  return loads.sort((one, other) => one.load - other.load)[0]?.cluster;
}
