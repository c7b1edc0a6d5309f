import { NEWEST } from '../release.ts';
import type { Spelling } from './spelling.ts';

const RELEASE = /^(emr[- ]?(spark-)?)?([1-9]\d?)\.(0|[1-9]\d?)(\.\d{1,2})?$/;

export function spellRelease(written: string): Spelling {
  const [, prefix, spark, major, minor, patch = '.0'] = RELEASE.exec(written.trim().toLowerCase()) ?? [];
  if (!major) return { refused: 'Write a release as emr-7.13.0, or 7.13 for short.' };
  // A number alone means the line that has it, so 8.0 is emr-spark-8.0.0.
  const isSparkOnly = prefix ? spark : NEWEST.some((label) => label.startsWith(`emr-spark-${major}.`));
  return `emr-${isSparkOnly ? 'spark-' : ''}${major}.${minor}${patch}`;
}
