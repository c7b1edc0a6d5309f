import { ApiError } from '../wire/api-error.ts';
import type { Operation } from '../wire/operation.ts';
import { Buckets, type Quota } from '../wire/quotas.ts';
import type { World } from '../world.ts';

const ALL_CALLS: Quota = { burst: 200, perSecond: 50 };
const USUAL: Quota = { burst: 10, perSecond: 0.5 };
const QUOTAS: Record<string, Quota> = {
  DescribeCluster: { burst: 10, perSecond: 1 },
  ListClusters: { burst: 20, perSecond: 0.5 },
  AddTags: { burst: 5, perSecond: 0.5 },
  SetTerminationProtection: { burst: 5, perSecond: 0.2 },
};

export function throttled(world: World, operations: Record<string, Operation>): Record<string, Operation> {
  const buckets = new Buckets(world);
  const guard =
    (name: string, act: Operation): Operation =>
    (input) => {
      if (buckets.take(name, QUOTAS[name] ?? USUAL) && buckets.take('*', ALL_CALLS)) return act(input);
      throw new ApiError('ThrottlingException', 'Rate exceeded', world.settings.unverified.emrThrottleStatus);
    };
  return Object.fromEntries(Object.entries(operations).map(([name, act]) => [name, guard(name, act)]));
}
