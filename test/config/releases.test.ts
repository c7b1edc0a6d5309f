import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { applicationsFor, CHANGES, FEATURES, NEWEST, releaseOf } from '../../shared/config/release.ts';

const page = readFileSync(new URL('../../docs/releases.md', import.meta.url), 'utf8');

function rowOf(label: string, previous?: string): string[] {
  const [now, before] = [releaseOf(label), previous && releaseOf(previous)];
  const has = (release) => [
    ...release.applications,
    ...Object.keys(FEATURES).flatMap((feature) => (release[feature] ? `\`${feature}\`` : [])),
    ...(release.longestBatchJob ? [`a limit of ${release.longestBatchJob} on a Serverless batch job`] : []),
  ];
  const only = (ours, theirs) => ours.filter((each) => !theirs.includes(each)).join(', ');
  const [ours, theirs] = [has(now), before ? has(before) : now.applications];
  return [`\`${label}\``, now.spark, now.scala, now.python, only(ours, theirs), only(theirs, ours)];
}

it('shows in docs/releases.md the table that the rules read', () => {
  const rows = page.match(/^\| `emr-.*/gm).map((row) =>
    row
      .split('|')
      .slice(1, -1)
      .map((cell) => cell.trim()),
  );
  expect(rows).toEqual(CHANGES.map(({ from }, index) => rowOf(from, CHANGES[index - 1]?.from)));
  for (const name of [
    ...NEWEST,
    ...releaseOf(CHANGES[0].from).applications,
    ...Object.keys(FEATURES).map((feature) => `| \`${feature}\``),
  ]) {
    expect(page).toContain(name);
  }
});

it.each([
  ['emr-6.9.1', { spark: '3.3', scala: '2.12', customImage: true }],
  ['emr-6.10.0', { spark: '3.3', log4j2: true }],
  ['emr-6.0.1', { idleTimeout: false }],
  ['emr-7.12.0', { python: '3.9', longestBatchJob: '7d' }],
  ['emr-spark-8.0-preview', { spark: '4.0', scala: '2.13' }],
  ['emr-7.20.0', { takenFor: 'emr-7.14.0', spark: '3.5' }],
  ['emr-9.0.0', { takenFor: 'emr-7.14.0', applications: expect.arrayContaining(['Hive']) }],
  ['emr-spark-9.0.0', { takenFor: 'emr-spark-8.2.0', spark: '4.1' }],
])('knows what %s has', (label, traits) => {
  expect(releaseOf(label)).toMatchObject(traits);
});

it.each(['emr-4.7.0', ''])('asks nothing new of the old or missing label "%s"', (label) => {
  expect(releaseOf(label)).not.toHaveProperty('cancelRunningStep');
});

it('gets YARN from Spark where Hadoop is no application', () => {
  expect(applicationsFor('emr-7.13.0', ['Hadoop'])).toEqual(['Hadoop']);
  expect(applicationsFor('emr-spark-8.0.0', ['Hadoop'])).toEqual(['Spark']);
});
