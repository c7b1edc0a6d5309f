import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { installPythonTool } from '../../local/tools/index.ts';

const install = async () => (await installPythonTool('cfn-lint', ['cfn-lint==1.51.0'], () => {})).bin;

async function run(program: string, args: string[]): Promise<{ output: string; status: number }> {
  const path = join(await install(), program);
  return new Promise((resolve) => {
    const child = execFile(path, args, { maxBuffer: 2 ** 26 }, (_, stdout, stderr) =>
      resolve({ output: stdout + stderr, status: child.exitCode }),
    );
  });
}

/** What cfn-lint finds in templates for a Region. One call takes them all, since starting it is slow. */
export function lint(files: string[], region: string) {
  // W3005: the framework adds a DependsOn that a Ref already implies.
  return run('cfn-lint', ['--ignore-checks', 'W3005', '--regions', region, '--', ...files]);
}

const WITH_TAGS = `
import json, sys
from cfnlint.schema import PROVIDER_SCHEMA_MANAGER as schemas
print(json.dumps([each for each in sys.argv[1:] if "Tags" in schemas.get_resource_schema("us-east-1", each).schema["properties"]]))
`;

/** Those of the resource types that take tags, by CloudFormation's schemas. */
export async function taggable(types: string[]): Promise<string[]> {
  return JSON.parse((await run('python', ['-c', WITH_TAGS, ...types])).output);
}
