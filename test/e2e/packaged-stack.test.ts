import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import validateAsl from 'asl-validator';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { installPythonTool } from '../../local/tools/index.ts';
import { parseDefinition } from '../../shared/config/load.ts';
import { packageStack, TEMPLATE_FILE } from '../../stack/framework.ts';
import { createResolver } from '../simulation/aws/template/intrinsics.ts';
import { ratings } from '../simulation/definitions.ts';
import { STAGE, templateFor } from '../simulation/template.ts';
import { EVERY_FEATURE, manyPipelines } from '../stack/every-feature.ts';

describe.each([
  ['one pipeline on an existing bucket', { version: 1, ...ratings({}, { storage: { bucket: 'ours' } }) }],
  ['every feature', EVERY_FEATURE],
  ['200 pipelines', manyPipelines(200)],
])('the stack packaged for %s', (_, source) => {
  const definition = parseDefinition(JSON.stringify(source));
  const out = mkdtempSync(join(tmpdir(), 'dropjar-package-'));
  let template;

  beforeAll(async () => {
    template = await packageStack({ definition, stage: STAGE, region: 'us-east-1' }, out);
  });
  afterAll(() => rmSync(out, { recursive: true }));

  it('passes cfn-lint', async () => {
    const { bin } = await installPythonTool('cfn-lint', ['cfn-lint==1.51.0'], () => {});
    // W3005: the framework adds a DependsOn that a Ref already implies.
    const args = ['--ignore-checks', 'W3005', '--', join(out, TEMPLATE_FILE)];
    const { stdout, stderr, status } = spawnSync(join(bin, 'cfn-lint'), args, { encoding: 'utf8' });
    expect({ findings: stdout + stderr, status }).toEqual({ findings: '', status: 0 });
  });

  it('passes asl-validator', () => {
    const { resolve } = createResolver(template, {
      account: '123456789012',
      region: 'us-east-1',
      stackName: 'dropjar-dev',
    });
    const { isValid, errorsText } = validateAsl(
      JSON.parse(resolve(template.Resources.RunStateMachine.Properties.DefinitionString)),
    );
    expect([isValid, errorsText()]).toEqual([true, '']);
  });

  it('has the roles, rules and state machine that the simulation deploys', () => {
    const judged = ({ Resources }) =>
      Object.fromEntries(
        Object.entries(Resources).filter(([, { Type }]) => /IAM|Events|Scheduler|StepFunctions|DynamoDB/.test(Type)),
      );
    expect(judged(templateFor(definition))).toEqual(judged(template));
  });
});
