import { type StandInOptions, settingsFrom } from './options.ts';
import type { Ports } from './ports.ts';
import type { ApplicationView } from './serverless/application.ts';
import type { JobRunView } from './serverless/job-run.ts';
import { serverlessOperations } from './serverless/operations.ts';
import { serverlessProtocol } from './serverless/protocol.ts';
import { Serverless } from './serverless/serverless.ts';
import type { WireRequest, WireResponse } from './wire/http.ts';
import { World } from './world.ts';

export type { StandInOptions } from './options.ts';
export { drawUnverified, UNVERIFIED } from './unverified.ts';

export interface StandIn {
  handle(request: WireRequest): Promise<WireResponse>;
  applications(): ApplicationView[];
  jobRuns(): JobRunView[];
  close(): Promise<void>;
}

export function createStandIn(ports: Ports, options: StandInOptions = {}): StandIn {
  const world = new World(ports, settingsFrom(options));
  const serverless = new Serverless(world);
  return {
    handle: serverlessProtocol(world, serverlessOperations(world, serverless)),
    applications: () => [...serverless.applications.values()],
    jobRuns: () => [...serverless.jobRuns.values()],
    close: () => world.close(),
  };
}
