import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { buildJar } from '../../../cli/demo/build/jar.ts';
import { installFlink } from '../../../local/tools/index.ts';
import { descendantsOf } from '../../local/processes.ts';

export const JOBS = join(import.meta.dirname, 'jobs');

/** What a shell, YAML, a list or a placeholder would each make something else of. */
export const AWKWARD = 'it\'s "quoted", $(echo run) `id` a=b\nnext line ${x} ${bucket} \\n é';

const SETTING = 'two  words, "double" \'single\' C:\\temp\\new';

export const PROBE = {
  params: { text: 'none' },
  job: {
    kind: 'spark',
    entryPoint: 'code/probe.py',
    args: ['${params.text}', '--pipeline=${run.pipeline}'],
    conf: { 'spark.probe.note': SETTING },
    jars: ['code/ratings.jar'],
    files: ['code/lookup.txt'],
    pyFiles: ['code/library.py'],
  },
};

export const PROBE_SEES = { setting: SETTING, jar: 'example.Ratings', file: 'from a file', pyFile: 'from a py-file' };

export async function uploadProbe({ bucket }, ratingsJar) {
  await bucket.put('code/probe.py', await readFile(join(JOBS, 'probe.py')));
  await bucket.put('code/ratings.jar', ratingsJar);
  await bucket.put('code/lookup.txt', PROBE_SEES.file);
  await bucket.put('code/library.py', `WORD = "${PROBE_SEES.pyFile}"\n`);
}

export async function uploadEndlessFlinkJob({ bucket, folder }) {
  const jar = join(folder, 'endless.jar');
  const libraries = join((await installFlink(console.error)).home, 'lib');
  await buildJar({ sources: join(JOBS, 'flink'), libraries, mainClass: 'Endless', jar });
  await bucket.put('code/endless.jar', await readFile(jar));
}

/** What a job printed after the word SAW. */
export async function seenBy({ bucket }, run) {
  const line = (await bucket.lines(run.logs)).find((each) => each.startsWith('SAW '));
  return line && JSON.parse(line.slice('SAW '.length));
}

/** The stack's processes that have the run's id on their command line. */
export const processesOf = (stack, runId) => descendantsOf(stack.pid).filter(({ command }) => command.includes(runId));
