import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cp, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { type Service, writeService } from './service.ts';

export const TEMPLATE_FILE = 'cloudformation-template-update-stack.json';

class FrameworkError extends Error {
  override name = 'FrameworkError';
}

export interface Deployment extends Service {
  region: string;
  /** The framework's environment, which says which account it talks to. */
  env?: NodeJS.ProcessEnv;
  /** Receives each line that the framework prints. */
  progress?(line: string): void;
  signal?: AbortSignal;
}

export interface Template {
  Resources: Record<string, { Type: string; Properties?: Record<string, unknown> }>;
}

/** Writes the CloudFormation template and the functions' zips into a folder, with no call to AWS. */
export function packageStack(deployment: Deployment, out: string): Promise<Template> {
  return inService(deployment, async (folder) => {
    // Not straight into `out`: the framework empties the folder that it packages into.
    await serverless(deployment, folder, 'package');
    await cp(join(folder, 'functions'), out, { recursive: true });
    // Without the framework's indentation, as it is uploaded: CloudFormation takes at most 1 MB.
    const template: Template = JSON.parse(await readFile(join(folder, '.serverless', TEMPLATE_FILE), 'utf8'));
    await writeFile(join(out, TEMPLATE_FILE), JSON.stringify(template));
    return template;
  });
}

export function deployStack(deployment: Deployment): Promise<void> {
  return inService(deployment, (folder) => serverless(deployment, folder, 'deploy'));
}

export function removeStack(deployment: Deployment): Promise<void> {
  return inService(deployment, (folder) => serverless(deployment, folder, 'remove'));
}

async function inService<Result>(service: Service, work: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), 'dropjar-service-'));
  try {
    await writeService(folder, service);
    return await work(folder);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

async function serverless(
  { stage, region, env = process.env, progress, signal }: Deployment,
  cwd: string,
  command: string,
): Promise<void> {
  const program = join(
    dirname(createRequire(import.meta.url).resolve('serverless/package.json')),
    'bin',
    'serverless.js',
  );
  const child = spawn(process.execPath, [program, command, '--stage', stage, '--region', region], {
    cwd,
    // The framework asks CloudFormation how it is doing every five seconds, which is most of a deployment to an emulator.
    env: { SLS_AWS_MONITORING_FREQUENCY: env.AWS_ENDPOINT_URL ? '250' : undefined, ...env, NO_COLOR: '1' },
    stdio: ['ignore', 'pipe', 'pipe'],
    signal,
  });

  const lines: string[] = [];
  for (const input of [child.stdout, child.stderr]) {
    createInterface({ input }).on('line', (line) => {
      if (line.trim() === '') return;
      lines.push(line);
      progress?.(line);
    });
  }
  const [code] = await once(child, 'close');
  if (code === 0) return;
  const errorAt = lines.findIndex((line) => line.startsWith('Error:'));
  throw new FrameworkError(
    `serverless ${command} failed.\n${lines.slice(errorAt >= 0 ? errorAt + 1 : -20).join('\n')}`,
  );
}
