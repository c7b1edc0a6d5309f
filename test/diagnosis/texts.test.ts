import { describe, expect, it } from 'vitest';
import { diagnose, diagnosisOf, exitCodeIn } from '../../shared/diagnosis/index.ts';
import { FAILURE_TEXTS } from './failure-texts.ts';
import { source } from './sources.ts';

describe.each(Object.entries(FAILURE_TEXTS))('%s', (kind, texts) => {
  it.each(texts)('%s', async (text) => {
    for (const role of ['reason', 'driver'] as const) {
      expect((await diagnose([source(role, text)])).kind, `as ${role}`).toBe(kind);
    }
  });
});

it.each([
  ['AmazonS3Exception: Slow Down', true],
  ['bootstrap action 1 timed out executing', true],
  ['The master node was terminated', true],
  ['ApplicationMaxCapacityExceededException', true],
  ['bootstrap action 1 returned a non-zero return code', false],
  ['USER_REQUEST: Terminated by user request', false],
  ['Service role etl has insufficient EC2 permissions', false],
  ['Container killed by YARN for exceeding memory limits', false],
  ['Unknown Error.', false],
])('says whether a retry can help after "%s"', async (text, retryable) => {
  expect((await diagnose([source('reason', text)])).retryable).toBe(retryable);
});

it("bounds the texts of a diagnosis that is made by hand, and adds its kind's advice", () => {
  const diagnosis = diagnosisOf('timeout', 'Too\nslow. '.repeat(100), 'x'.repeat(1e6));
  expect(diagnosis.summary).toMatch(/^Too slow\..{290}…$/);
  expect(diagnosis.evidence.length).toBeLessThanOrEqual(2000);
  expect(diagnosis.advice).toContain('timeout');
});

it.each([
  ['Job failed. ExitCode: 3. Last few exceptions: Exit code is 137', 3],
  ['WARN Step failed with exitCode 2 and took 8 seconds', 2],
  ['INFO startExec echo exit code 9\nINFO waitProcessCompletion ended with exit code 3 : hadoop jar', 3],
  ['exitCode=-104', -104],
  ['exit code 0', 0],
  ['Unknown Error.', undefined],
])('finds the exit code in "%s"', (text, code) => {
  expect(exitCodeIn(text)).toBe(code);
});
