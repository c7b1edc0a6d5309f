import { classificationsIn } from '../classifications.ts';
import { releaseOf } from '../release.ts';
import type { TargetOf } from '../schema/target.ts';
import { detachedSettings } from './detached.ts';
import { exactlyOne, type Findings, refuseKeys, under } from './draft.ts';
import { needsFeature } from './release.ts';

type Transient = TargetOf<'transient'>;

function* instanceRules(target: Transient): Findings {
  const { fleets, subnet = [] } = target;
  if (!fleets) {
    if (subnet.length > 1)
      yield { path: ['subnet'], message: 'EMR takes several subnets only with fleets.', lacks: ['fleets'] };
    return;
  }
  const message = 'A cluster has either fleets or instance types and a count, not both.';
  yield* refuseKeys(target, ['instanceType', 'primaryInstanceType', 'instanceCount'], message);
  if (fleets.primary.onDemand + fleets.primary.spot > 1) {
    yield { path: ['fleets', 'primary'], message: 'The primary fleet is one instance: onDemand: 1 or spot: 1.' };
  }
}

function* needs(target: Transient, key: keyof Transient, other: keyof Transient, reason: string): Findings {
  if (target[key] === undefined || target[other] !== undefined) return;
  yield { path: [key], atKey: true, message: `With ${key}, give ${other} too: ${reason}.`, lacks: [other] };
}

function* securityRules(target: Transient): Findings {
  const { primary, core } = target.securityGroups ?? {};
  if ((primary === undefined) !== (core === undefined)) {
    yield {
      path: ['securityGroups'],
      message: 'EMR takes primary and core together, or neither.',
      lacks: ['primary', 'core'],
    };
  }
  yield* needs(target, 'kerberos', 'securityConfiguration', 'it is what turns Kerberos on');
  yield* needs(target, 'role', 'securityConfiguration', 'it is what turns runtime roles on');
  if (target.role) yield* needsFeature(['role'], 'runtimeRole', target.release);
  for (const key of ['serviceRole', 'instanceProfile'] as const) {
    yield* needs(target, 'assumeRole', key, "the stack's own cannot be used from another account");
  }
}

export function* transientRules(target: Transient): Findings {
  yield* instanceRules(target);
  yield* securityRules(target);
  for (const [index, action] of target.bootstrap.entries()) {
    yield* under(['bootstrap', index], exactlyOne(action, 'path', 'script'));
  }
  for (const { properties, propertiesPath } of classificationsIn(target)) {
    yield* under(propertiesPath, detachedSettings(properties));
  }
  if (!releaseOf(target.release).idleTimeout) {
    const message = `A cluster that dropjar launches needs EMR's idle timeout as a backstop, which ${target.release} lacks. Use emr-5.30.0 and up, or emr-6.1.0 and up.`;
    yield { path: ['release'], message };
  }
}
