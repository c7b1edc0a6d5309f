import { seconds } from '../duration.ts';
import type { TargetOf } from '../schema/target.ts';
import { OWN_APPLICATION_KEYS } from '../schema/targets/serverless.ts';
import { exactlyOne, type Findings, refuseKeys, under } from './draft.ts';
import { needsFeature } from './release.ts';

type Serverless = TargetOf<'serverless'>;

const LONGEST_AUTO_STOP = '7d';

function* borrowedRules(target: Serverless): Findings {
  const message = 'A borrowed application is never changed. Remove this, or give release in place of application.';
  yield* refuseKeys(
    target,
    OWN_APPLICATION_KEYS.filter((key) => key !== 'release'),
    message,
  );
  yield* under(['overrides'], refuseKeys(target.overrides, ['CreateApplication'], message));
}

function* ownRules({ release, image, maxConcurrentRuns, keepWarm, autoStop }: Serverless): Findings {
  yield* needsFeature(['release'], 'serverless', release);
  if (image) yield* needsFeature(['image'], 'customImage', release);
  if (maxConcurrentRuns) yield* needsFeature(['maxConcurrentRuns'], 'jobQueue', release);
  if (keepWarm === 'forever') {
    const message = 'Only a borrowed application can be kept warm forever. Give a duration.';
    yield { path: ['keepWarm'], message, lacks: ['application'] };
  } else if (keepWarm && seconds(keepWarm) >= seconds(autoStop ?? LONGEST_AUTO_STOP)) {
    const message = `keepWarm must be shorter than autoStop (${autoStop ?? `at most ${LONGEST_AUTO_STOP}`}), at which EMR stops the application.`;
    yield { path: ['keepWarm'], message, lacks: ['application'] };
  }
}

export function* serverlessRules(target: Serverless): Findings {
  yield* exactlyOne(target, 'application', 'release');
  yield* target.application === undefined ? ownRules(target) : borrowedRules(target);
  if (target.assumeRole && !target.role) {
    const message = "With assumeRole, give role too: the stack's own job role cannot be used from another account.";
    yield { path: ['assumeRole'], message, lacks: ['role'] };
  }
}
