import { expect, it } from 'vitest';
import { matchesPattern } from './pattern.ts';

it.each([
  ['jars/a.jar', true],
  ['jars/a', false],
  [{ prefix: 'jars/' }, true],
  [{ wildcard: 'j*.jar' }, true],
  [{ wildcard: 'jars/?.jar' }, false],
  [{ 'anything-but': { prefix: ['logs/', 'staging/'] } }, true],
  [{ 'anything-but': { prefix: ['logs/', 'jars/'] } }, false],
  [{ 'anything-but': ['jars/a.jar'] }, false],
  [{ exists: true }, true],
  [{ exists: false }, false],
])('matches %j against jars/a.jar: %s', (matcher, expected) => {
  expect(matchesPattern({ detail: { key: [matcher] } }, { detail: { key: 'jars/a.jar' } })).toBe(expected);
});

it('matches a missing field only by its absence', () => {
  const results = [{ exists: false }, { 'anything-but': 'x' }].map((one) => matchesPattern({ a: { b: [one] } }, {}));
  expect(results).toEqual([true, false]);
});
