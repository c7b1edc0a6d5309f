import type { Path } from '../read/problem.ts';
import { FEATURES, type Feature, firstWith, isAtLeast, releaseOf } from '../release.ts';
import type { Findings } from './draft.ts';

/** A borrowed application's release is not known here, and passes. */
export function* needsRelease(path: Path, feature: string, release: string | undefined, floor: string): Findings {
  if (release === undefined || isAtLeast(release, floor)) return;
  yield { path, message: `${feature} needs release emr-${floor}.0 or later, not ${release}.` };
}

/** A borrowed application's release is not known here, and passes. */
export function* needsFeature(path: Path, feature: Feature, release: string | undefined): Findings {
  if (release === undefined || releaseOf(release)[feature]) return;
  yield { path, message: `${FEATURES[feature]} needs release ${firstWith(feature)} or later, not ${release}.` };
}
