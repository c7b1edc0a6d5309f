import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createStandIn, type StandIn, type StandInOptions } from './emr/index.ts';
import type { Runner } from './emr/ports.ts';
import { serveStandIn } from './emr/server.ts';
import { connectTo, type EmulatorClients } from './emulator/clients.ts';
import { startEmulator } from './emulator/start.ts';
import { awsEnvironment, type Endpoints } from './environment.ts';
import { realPorts } from './real-ports.ts';
import { QUIET_SDK } from './runner/hadoop/settings.ts';
import { createRunner } from './runner/index.ts';
import type { Progress } from './tools/cache.ts';
import { installEmulator, installSpark } from './tools/index.ts';
import { startYarn, type Yarn } from './yarn/start.ts';

export interface LocalAwsOptions {
  /** Any free port by default. */
  port?: number;
  /** Another emulator for EMR, EMR Serverless and Service Catalog, in the place of the stand-in. */
  emrEndpoint?: string;
  /** Whether cluster steps run on a real YARN. */
  yarn?: boolean;
  progress: Progress;
  standIn?: StandInOptions;
  /** Runs the stand-in's work, in the place of the real engines. */
  runner?: Runner;
}

export interface LocalAws {
  /** Answers for every service. */
  endpoint: string;
  env: Record<string, string>;
  /** The real ResourceManager, or the stand-in for it. Another emulator for EMR has none. */
  resourceManager?: string;
  standIn?: StandIn;
  stop(): Promise<void>;
}

interface Startup extends LocalAwsOptions {
  root: string;
  /** Settles once the emulator and YARN are up. They need the stand-in's address, so it has to start without them. */
  connected: Promise<EmulatorClients & { endpoints: Endpoints; yarn?: Yarn }>;
  /** Run last to first. */
  cleanUps: (() => unknown)[];
  stopping: AbortSignal;
}

export async function startLocalAws(options: LocalAwsOptions): Promise<LocalAws> {
  const { progress } = options;
  const root = await mkdtemp(join(temporaryFolder(), 'dropjar-'));
  const { promise: connected, resolve: connect } = Promise.withResolvers<Awaited<Startup['connected']>>();
  const stopping = new AbortController();
  const cleanUps: Startup['cleanUps'] = [];
  let stopEmulator: (() => Promise<void>) | undefined;
  let yarn: Yarn | undefined;
  let stopped: Promise<void> | undefined;

  // YARN and the emulator go after the work, whose logs are copied from the one to the other.
  async function stopAll(): Promise<void> {
    stopping.abort();
    for (const cleanUp of cleanUps.toReversed()) await cleanUp();
    await yarn?.stop();
    await stopEmulator?.();
    await rm(root, { recursive: true, force: true, maxRetries: 3 });
  }
  const stop = (): Promise<void> => (stopped ??= stopAll());

  try {
    const emr = await startEmr({ ...options, root, connected, cleanUps, stopping: stopping.signal });
    const { bin } = await installEmulator(progress);
    const emulator = await startEmulator({
      bin,
      port: options.port ?? 0,
      emrEndpoint: emr.endpoint,
      folder: root,
      progress,
    });
    stopEmulator = emulator.stop;
    const endpoints = { emulator: emulator.endpoint, emr: emr.endpoint };
    const env = awsEnvironment(endpoints);
    if (options.yarn) yarn = await startYarn({ folder: join(root, 'yarn'), env: { ...env, ...QUIET_SDK }, progress });
    connect({ ...connectTo(emulator.endpoint), endpoints, yarn });
    const resourceManager = yarn?.url ?? (emr.standIn && emr.endpoint);
    return { endpoint: emulator.endpoint, env, resourceManager, standIn: emr.standIn, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

async function startEmr(startup: Startup): Promise<{ endpoint: string; standIn?: StandIn }> {
  if (startup.emrEndpoint) return { endpoint: startup.emrEndpoint };
  const ports = realPorts(startup.runner ?? (await startRunner(startup)), startup.connected, (error) => {
    if (!startup.stopping.aborted) startup.progress(`An EMR event did not reach EventBridge: ${error}`);
  });
  const standIn = createStandIn(ports, startup.standIn);
  startup.cleanUps.push(() => standIn.close());
  const server = await serveStandIn(standIn, 0);
  startup.cleanUps.push(() => server.close());
  return { endpoint: server.endpoint, standIn };
}

async function startRunner({ root, connected, cleanUps, progress, yarn: hasYarn }: Startup): Promise<Runner> {
  const spark = await installSpark(progress);
  const runner = createRunner(
    connected.then(({ endpoints, s3, yarn }) => ({ root, endpoints, s3, spark, yarn, progress })),
  );
  cleanUps.push(() => runner.close());
  return { ...runner, hasYarn };
}

// Paths under it name sockets, which must be short, and go into JVM options, which are split at spaces.
function temporaryFolder(): string {
  return /^[\w./-]{1,56}$/.test(tmpdir()) ? tmpdir() : '/tmp';
}
