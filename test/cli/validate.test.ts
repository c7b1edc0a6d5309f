import { expect, it } from 'vitest';
import { refusal, yamlWith } from '../config/definitions.ts';
import { dropjar, folderWith } from './command.ts';

const withBackticks = () =>
  folderWith({
    'pipelines.yml': yamlWith(
      'steps:',
      '  - { kind: spark, entryPoint: a.py }',
      '  - { kind: spark, entryPoint: b.py, deployMode: cluster, args: [x, "select `a`"] }',
    ),
  });
const WARNING =
  /^pipelines\.yml:7:73 {2}warning: pipelines\.p\.steps\[1\]\.args\[1\]: A run would be refused\. Argument 2/;

it('warns on stderr, with the line, of what a run would be refused for, and exits 0', async () => {
  const { code, stdout, stderr } = await dropjar(['validate', '--json'], { cwd: withBackticks() });
  expect([code, JSON.parse(stdout).version]).toEqual([0, 1]);
  expect(stderr).toMatch(WARNING);
});

it('exits 2 for it with --strict', async () => {
  const { code, stdout, stderr } = await dropjar(['validate', '--strict', '--json'], { cwd: withBackticks() });
  expect([code, JSON.parse(stdout).error.problems]).toMatchObject([2, [{ line: 7, warning: true }]]);
  expect(stderr).toMatch(WARNING);
});

it('passes --strict when there is nothing to warn of', async () => {
  const cwd = folderWith({ 'pipelines.yml': yamlWith('job: { kind: spark, entryPoint: a.py }') });
  expect(await dropjar(['validate', '--strict'], { cwd })).toMatchObject({ code: 0, stderr: '' });
});

it("names our placeholder for another tool's template that has no quotes", () => {
  const { problems } = refusal(yamlWith('job: { kind: spark, entryPoint: a.py, args: [{{ ds }}] }'));
  expect(problems).toMatchObject([{ line: 5, message: expect.stringContaining('${trigger.date}') }]);
});
