import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { installOnce, type Progress } from './cache.ts';
import { runInstaller } from './command.ts';
import { requirePython } from './prerequisites.ts';

// Small downloads pass too quickly to be worth a line.
const PIP_MILESTONE =
  /^\s*(Downloading \S+ \(\d{2,}[.\d]* MB\)|Building wheel for \S+(?= .*started)|Installing collected packages)/;

/** Gives the `bin` folder of a virtual environment that holds the requirements. */
export async function installPythonTool(
  name: string,
  requirements: string[],
  progress: Progress,
): Promise<{ bin: string }> {
  const install = async (venv: string): Promise<void> => {
    await createVenv(venv);
    await pipInstall(venv, requirements, progress);
  };
  return { bin: join(await installOnce({ name, pins: requirements, install }, progress), 'bin') };
}

export async function createVenv(venv: string): Promise<void> {
  const purpose = 'create a Python virtual environment (Debian and Ubuntu need the python3-venv package)';
  await runInstaller(purpose, await requirePython(), ['-m', 'venv', venv]);
}

export function pipInstall(venv: string, args: string[], progress: Progress): Promise<void> {
  const pip = ['-m', 'pip', 'install', '--no-input', '--disable-pip-version-check', '--progress-bar=off'];
  return runInstaller(`run \`pip install ${args.join(' ')}\``, pythonOf(venv), [...pip, ...args], (line) => {
    const milestone = PIP_MILESTONE.exec(line)?.[1];
    if (milestone) progress(`  ${milestone.replace(/ \S+\//, ' ')}`);
  });
}

export function pythonOf(venv: string): string {
  return join(venv, 'bin', 'python');
}

export async function sitePackagesOf(venv: string): Promise<string> {
  const names = await readdir(join(venv, 'lib'));
  return join(venv, 'lib', names.find((name) => name.startsWith('python')) ?? 'python', 'site-packages');
}
