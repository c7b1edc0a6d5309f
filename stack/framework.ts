import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { codeLocations } from './code-bucket.ts';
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
  Description?: string;
  Parameters?: Record<string, object>;
  Resources: Record<string, { Type: string; Properties?: Record<string, unknown> }>;
  Outputs?: Record<string, object>;
}

export interface Compiled {
  template: Template;
  /** Each function's zip, by the key at which the template expects it in the code bucket. */
  code: Map<string, Uint8Array>;
}

/** Has the Serverless Framework turn serverless.yml into a CloudFormation template. It makes no call to AWS. */
export function compileStack(deployment: Deployment): Promise<Compiled> {
  return inService(deployment, async (folder) => {
    await serverless(deployment, folder, 'package');
    const template: Template = JSON.parse(await readFile(join(folder, '.serverless', TEMPLATE_FILE), 'utf8'));
    const code = new Map<string, Uint8Array>();
    // The framework's keys hold the time. With a hash in its place, CloudFormation leaves unchanged functions alone.
    for (const location of codeLocations(template)) {
      const file = basename(location.S3Key);
      const zip = await readFile(join(folder, 'functions', file));
      location.S3Key = `dropjar/${createHash('sha256').update(zip).digest('hex').slice(0, 16)}/${file}`;
      code.set(location.S3Key, zip);
    }
    return { template, code };
  });
}

/** Writes the template and the functions' zips into a folder. */
export async function packageStack(deployment: Deployment, out: string): Promise<Template> {
  const { template, code } = await compileStack(deployment);
  await mkdir(out, { recursive: true });
  for (const [key, zip] of code) await writeFile(join(out, basename(key)), zip);
  // With no indentation, because CloudFormation takes at most 1 MB.
  await writeFile(join(out, TEMPLATE_FILE), JSON.stringify(template));
  return template;
}

export function deployStack(deployment: Deployment): Promise<void> {
  return inService(deployment, (folder) => serverless(deployment, folder, 'deploy'));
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
