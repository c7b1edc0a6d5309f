import type { Spelling } from './spelling.ts';

const RELEASE = /^(?:emr[- ]?(spark-)?)?([1-9]\d?\.(?:0|[1-9]\d?))(\.\d{1,2})?$/;

export function spellRelease(written: string): Spelling {
  const [, line = '', version, patch = '.0'] = RELEASE.exec(written.trim().toLowerCase()) ?? [];
  if (!version) return { refused: 'Write a release as emr-7.13.0, or 7.13 for short.' };
  return `emr-${line}${version}${patch}`;
}
