import type { Path } from '../read/problem.ts';
import { isAtLeast } from '../release.ts';
import type { Findings } from './draft.ts';

/** A borrowed application's release is not known here, and passes. */
export function* needsRelease(path: Path, feature: string, release: string | undefined, floor: string): Findings {
  if (release === undefined || isAtLeast(release, floor)) return;
  yield { path, message: `${feature} needs release emr-${floor}.0 or later, not ${release}.` };
}
