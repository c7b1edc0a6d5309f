import { AsyncLocalStorage } from 'node:async_hooks';
import { once } from 'node:events';
import { InstallError } from '../errors.ts';
import { spawnGroup } from '../processes/group.ts';
import { followOutput } from '../processes/output.ts';

/** Installs begun inside `installSignal.run(signal, ...)` end when that signal is aborted. */
export const installSignal = new AsyncLocalStorage<AbortSignal | undefined>();

/** Runs one command of an install. `purpose` completes the sentence "Could not ...". */
export async function runInstaller(
  purpose: string,
  program: string,
  args: string[],
  onLine?: (line: string) => void,
): Promise<void> {
  const signal = installSignal.getStore();
  signal?.throwIfAborted();
  // pip would skip whatever it finds on the user's PYTHONPATH.
  const env = { ...process.env, PYTHONPATH: undefined, PYTHONHOME: undefined };
  const group = spawnGroup(program, args, { env, signal, stdio: ['ignore', 'pipe', 'pipe'] });
  const lastLines = followOutput(group.leader, onLine);
  try {
    const [code] = await Promise.all([group.exited, once(group.leader, 'close')]);
    if (code !== 0) throw new InstallError(`Could not ${purpose}:\n${lastLines()}`);
  } finally {
    await group.destroy();
  }
}
