import picomatch from 'picomatch';

// To S3 a dot, a backslash, a newline and a leading "!" are ordinary characters.
const GLOB_OPTIONS = { dot: true, windows: false, nonegate: true, noextglob: true, flags: 's' };

export function matchesUpload(pattern: string, key: string): boolean {
  return !key.endsWith('/') && (key === pattern || picomatch.makeRe(pattern, GLOB_OPTIONS).test(key));
}

/** What every matching key starts with. */
export function fixedPrefix(pattern: string): string {
  return /^[^*?[{(\\|]*/.exec(pattern)?.[0] ?? '';
}
