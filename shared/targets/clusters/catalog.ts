import type { ProvisionedProductDetail } from '@aws-sdk/client-service-catalog';
import { Emr } from '../../aws/emr.ts';
import { ServiceCatalog } from '../../aws/service-catalog.ts';
import { seconds } from '../../config/duration.ts';
import type { Target, TargetOf } from '../../config/schema/target.ts';
import { Later, LaunchFailure, RunFailure } from '../../errors.ts';
import type { Entry } from '../../ledger/entry.ts';
import type { Resource } from '../../ledger/resources.ts';
import { digest } from '../../names.ts';
import type { Compute } from '../../runs/run.ts';
import { type Find, settleDoubt } from '../create-once.ts';
import type { Context, Driver, Reach } from '../driver.ts';
import { closeIfIdle, condemn, createShared, release, type ShutDown, startUsing, stopUsing } from '../sharing.ts';
import { clusterIfKnown, computeOf, takesSteps, whyItEnded } from './cluster.ts';
import { provisionRequest } from './provision-request.ts';
import { onCluster } from './steps.ts';

type Catalog = Context<TargetOf<'catalog'>>;

/** A cluster takes minutes to come and to go, and the stack hears no event about either. */
const CHECK = { inPolls: 4, longestSeconds: 120, afterTerminating: 180_000 };

/** A cluster that a Service Catalog product makes. */
export function driver(context: Catalog): Driver {
  const emr = new Emr(context.remote);
  return onCluster(context, emr, {
    acquire: () => acquire(context, emr),
    release: () => release(context, keyOf(context), shutDown),
  });
}

/** A product's records belong to whoever provisioned it, so every function does this as one role. */
function catalogFor({ remote, services }: Reach, { assumeRole }: Target): ServiceCatalog {
  const arn = services.stack.roles.catalog;
  return new ServiceCatalog(remote, { assumeRole: assumeRole ?? (arn ? { arn } : undefined) });
}

function fingerprintOf(context: Catalog): string {
  const { Tags: _, ...settings } = provisionRequest(context, context.run.pipeline);
  return digest(settings);
}

/** A given name is unique in the account, so the runs that use it share one product. */
function keyOf(context: Catalog): string {
  const { remote, target, name } = context;
  return `product#${remote.scope}#${target.name ?? (target.keepWarm ? fingerprintOf(context) : name)}`;
}

/** The token tells our product from somebody else's of the same name. */
function findProduct(catalog: ServiceCatalog, { name, token }: Resource): Find {
  return async () => {
    const product = await catalog.product({ Name: name });
    return name === token || product?.IdempotencyToken === token ? product?.Id : undefined;
  };
}

async function acquire(context: Catalog, emr: Emr): Promise<Compute> {
  const { target } = context;
  const catalog = catalogFor(context, target);
  const fingerprint = fingerprintOf(context);
  const entry = await startUsing(context, keyOf(context), { fingerprint, ...(target.name && { name: target.name }) });
  const resource = entry.value;
  if (resource.fingerprint !== fingerprint) {
    await stopUsing(context, resource.key);
    resource.warmUntil = undefined;
    await closeIfIdle(context, entry, shutDown);
    throw new Later(`Waiting for ${resource.name}, which has other settings, to be terminated`);
  }

  const isNew = resource.id === undefined;
  const id = await createShared(context, entry, {
    operation: 'ProvisionProduct',
    hasToken: true,
    send: () => catalog.provision(provisionRequest(context, resource.token)),
    find: findProduct(catalog, resource),
  });

  if (isNew) throw stillProvisioning(context, resource);

  const product = await catalog.product({ Id: id });
  if (product?.Status === 'UNDER_CHANGE' || product?.Status === 'PLAN_IN_PROGRESS')
    throw stillProvisioning(context, resource);
  if (!product) return giveUp(context, entry, `The provisioned product ${resource.name} is gone.`);

  const clusterId = await clusterIdOf(context, catalog, entry, product);
  const cluster = await clusterIfKnown(emr, clusterId);
  if (cluster && takesSteps(cluster)) {
    resource.wasReady = true;
    await entry.save();
    return computeOf(cluster);
  }
  return giveUp(
    context,
    entry,
    cluster ? whyItEnded(cluster, target) : `${resource.name} names an unknown cluster, ${clusterId}.`,
  );
}

function stillProvisioning({ run }: Catalog, { name }: Resource): Later {
  const wait = Math.min(
    seconds(run.policy.polling.first) * CHECK.inPolls,
    seconds(run.policy.polling.max),
    CHECK.longestSeconds,
  );
  return new Later(`${name} is being provisioned`, wait);
}

async function clusterIdOf(
  context: Catalog,
  catalog: ServiceCatalog,
  entry: Entry<Resource>,
  product: ProvisionedProductDetail,
): Promise<string> {
  const { output } = context.target;
  const { detail, outputs } = await catalog.record(product.LastProvisioningRecordId ?? product.LastRecordId ?? '');
  if (detail.Status === 'FAILED') {
    const errors = detail.RecordErrors?.map(({ Code, Description }) => `${Code}: ${Description}`).join(' ');
    return giveUp(context, entry, `Provisioning ${product.Name} failed. ${errors || product.StatusMessage}`);
  }
  if (detail.Status !== 'SUCCEEDED') throw new Later(`${product.Name} is ${detail.Status}`);

  const clusterId = outputs.get(output);
  if (clusterId) return clusterId;
  await condemn(entry);
  throw new RunFailure(
    'configuration',
    `${product.Name} has no output "${output}". It has: ${[...outputs.keys()].join(', ')}.`,
    {
      advice: "Set the target's `output` to the one that holds the cluster id.",
    },
  );
}

/** A broken product is never kept. One that never worked fails the attempt; one that has worn out is replaced. */
async function giveUp(context: Catalog, entry: Entry<Resource>, reason: string): Promise<never> {
  entry.value.due = context.services.clock.now();
  await condemn(entry);
  throw entry.value.wasReady ? new Later(reason) : new LaunchFailure(reason);
}

export const shutDown: ShutDown = async (reach, entry) => {
  const resource = entry.value;
  const catalog = catalogFor(reach, resource.target);
  await condemn(entry);
  const id = await settleDoubt({ ...reach, target: resource.target }, resource, findProduct(catalog, resource));
  const product = id && (await catalog.product({ Id: id }));
  if (!id || !product) return 'gone';

  if (product.Status !== 'UNDER_CHANGE') {
    // A termination that failed leaves a new last record, and so gets a new token.
    await catalog.terminate(id, digest(id, product.LastRecordId));
    resource.terminating = true;
    resource.due = reach.services.clock.now() + CHECK.afterTerminating;
  } else if (!resource.terminating) {
    throw new Later(`${resource.name} cannot be terminated while it is being provisioned`);
  }
  return 'not yet';
};
