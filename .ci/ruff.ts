import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { installPythonTool } from '../local/tools/index.ts';

const { bin } = await installPythonTool('ruff', ['ruff==0.17.8'], console.error);
process.exitCode = spawnSync(join(bin, 'ruff'), ['check', '--no-cache', '.'], { stdio: 'inherit' }).status ?? 1;
