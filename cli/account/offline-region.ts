import type { GlobalOptions } from '../usage/options.ts';

/** For the commands that make no call, and so work with no Region set. */
export function offlineRegion({ region }: GlobalOptions): string {
  return region || process.env.AWS_REGION || process.env.AWS_DEFAULT_REGION || 'us-east-1';
}
