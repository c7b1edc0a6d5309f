import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { LocalStackError } from '../../../local/errors.ts';
import { spawnGroup } from '../../../local/processes/group.ts';
import { followOutput } from '../../../local/processes/output.ts';

export class BuildError extends LocalStackError {
  override name = 'BuildError';
}

interface ToolOptions {
  cwd: string;
  env?: NodeJS.ProcessEnv;
  onLine?: (line: string) => void;
}

/** Runs a build tool to its end. A failure carries the end of its output. */
export async function runTool(program: string, args: string[], { cwd, env, onLine }: ToolOptions): Promise<void> {
  const group = spawnGroup(program, args, { cwd, env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'pipe'] });
  const lastLines = followOutput(group.leader, onLine);
  try {
    const [code] = await Promise.all([group.exited, once(group.leader, 'close')]);
    if (code !== 0) throw new BuildError(`The build failed: ${basename(program)} exited with ${code}.\n${lastLines()}`);
  } finally {
    await group.destroy();
  }
}

/** Build tools write beside their sources, and the installed package must stay as it is. */
export async function inScratchFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), 'dropjar-build-'));
  try {
    return await work(folder);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
