import { once } from 'node:events';
import { delimiter, dirname, join } from 'node:path';
import { emrEnvironment } from '../environment.ts';
import { LocalStackError, PortInUseError } from '../errors.ts';
import { spawnGroup } from '../processes/group.ts';
import { followOutput } from '../processes/output.ts';
import type { Progress } from '../tools/cache.ts';

interface EmulatorOptions {
  /** The folder that holds its Python. */
  bin: string;
  /** 0 takes any free port. */
  port: number;
  emrEndpoint: string;
  /** Where it unpacks functions. */
  folder: string;
  progress: Progress;
}

const LAUNCHER = join(import.meta.dirname, 'launcher');
const PORT_IN_USE = 98;
const START_LIMIT_MS = 120_000;

export async function startEmulator(options: EmulatorOptions): Promise<{ endpoint: string; stop(): Promise<void> }> {
  // -B keeps Python from writing bytecode into the package.
  const group = spawnGroup(join(options.bin, 'python'), ['-B', LAUNCHER, String(options.port)], {
    cwd: options.folder,
    env: environment(options),
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const listening = Promise.withResolvers<string>();
  const lastLines = followOutput(group.leader, (line) => {
    const endpoint = /^listening on (\S+)$/.exec(line)?.[1];
    if (endpoint) listening.resolve(endpoint);
  });
  const ended = Promise.all([group.exited, once(group.leader, 'close')]).then(([code]) => code);
  const limit = setTimeout(() => group.signal('SIGKILL'), START_LIMIT_MS);

  try {
    const endpoint = await Promise.race([listening.promise, ended]);
    if (endpoint === PORT_IN_USE) {
      throw new PortInUseError(
        `Port ${options.port} is in use. Stop what listens there, or choose another with --port.`,
      );
    }
    if (typeof endpoint === 'number') throw new LocalStackError(`The AWS emulator did not start:\n${lastLines()}`);

    let stopping = false;
    void group.exited.then((code) => {
      if (!stopping) options.progress(`The AWS emulator ended unexpectedly, with code ${code}:\n${lastLines()}`);
    });
    const stop = (): Promise<void> => {
      stopping = true;
      return group.destroy();
    };
    return { endpoint, stop };
  } catch (error) {
    await group.destroy();
    throw error;
  } finally {
    clearTimeout(limit);
  }
}

// Built from nothing: the emulator takes settings from names as common as AUTH, and functions inherit all of it.
function environment({ emrEndpoint, folder }: EmulatorOptions): NodeJS.ProcessEnv {
  return {
    ...emrEnvironment(emrEndpoint),
    PATH: [dirname(process.execPath), process.env.PATH].join(delimiter),
    LD_LIBRARY_PATH: process.env.LD_LIBRARY_PATH,
    HOME: folder,
    TMPDIR: folder,
    TZ: 'UTC',
    PYTHONUTF8: '1',
    LOG_LEVEL: 'WARNING',
    BIND_HOST: '127.0.0.1',
    MINISTACK_HOST: '127.0.0.1',
    SFTP_ENABLED: '0',
    IOT_MTLS_ENABLED: '0',
  };
}
