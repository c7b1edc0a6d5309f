import { basename, join } from 'node:path';
import type { StepWork, Work } from '../emr/ports.ts';
import type { Launch, Site } from './launch.ts';
import { download, isS3Uri } from './objects.ts';
import { noHive } from './programs/index.ts';
import { submitJobRun } from './spark/submit.ts';

export async function launchOf(work: Work, site: Site): Promise<Launch> {
  switch (work.kind) {
    case 'spark':
      return submitJobRun(work, site);
    case 'hive':
      return noHive();
    case 'step':
      return step(work, site);
    case 'bootstrap':
      return script(work.path, work.args, site);
  }
}

async function step(work: StepWork, site: Site): Promise<Launch> {
  const runner = basename(work.jar);
  if (runner !== 'command-runner.jar' && runner !== 'script-runner.jar') {
    throw new Error(`The local stack has no Hadoop to run ${work.jar}. Use command-runner.jar or script-runner.jar.`);
  }
  const [program, ...args] = work.args;
  if (!program) throw new Error(`${runner} was given nothing to run.`);
  return runner === 'script-runner.jar' ? script(program, args, site) : { program, args };
}

async function script(path: string, args: string[], site: Site): Promise<Launch> {
  if (!isS3Uri(path)) return { program: path.replace(/^file:(\/\/)?/, ''), args };
  const program = join(site.scratch, 'script');
  await download(site.s3, path, program);
  return { program, args };
}
