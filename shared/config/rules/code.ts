import { placeholdersIn } from '../placeholders.ts';
import type { Path } from '../read/problem.ts';
import type { Job, JobOf } from '../schema/job.ts';
import { type Findings, leavesOf } from './draft.ts';

const CODE_KEYS = new Set<unknown>([
  'entryPoint',
  'class',
  'jars',
  'files',
  'pyFiles',
  'archives',
  'package',
  'python',
  'runner',
  'confSource',
  'project',
  'distribution',
  'namespace',
]);

// Settings of Spark, Flink and Hive that name a file to load, a class to make or a program to start.
const CODE_SETTINGS = [
  /^spark\.(jars|yarn\.dist|sql\.hive\.metastore\.jars)(\.|$)/,
  /^spark\.(files|archives|submit\.pyFiles|yarn\.archive|serializer|sql\.catalog\.[^.]+|shuffle\.manager)$/,
  /(classpaths?|javaOptions|libraryPath|listeners|registrator|discoveryScript)$/i,
  /\.(jars|class|classes|className|impl|plugins|extensions|provider|hooks|python|executable|command|image)$/,
  /[._-](catalog-impl|io-impl|java\.opts|java-opts|command-opts)(\.|$)/,
  /Env\.(PATH|\w*PYTHON\w*|LD_\w+|\w*JAVA\w*|BASH_ENV|\w+_(HOME|OPTS|DOCKER_IMAGE))$/i,
  /^containerized\.\w+\.env\.(PATH|LD_\w+|\w*JAVA\w*)$/,
  /^(yarn\.(ship-|provided\.|flink-dist-jar|container-start)|python\.(files|archives|requirements)|hive\.\w*\.?aux\.jars)/,
];

const SHELL = /(^|\/)(ba|da|k|z)?sh$/;

function firstOf(text: string, pattern: RegExp): string | undefined {
  return placeholdersIn(text).find((name) => pattern.test(name));
}

function namesCode([key, setting]: Path): boolean {
  return CODE_KEYS.has(key) || (key === 'conf' && CODE_SETTINGS.some((pattern) => pattern.test(String(setting))));
}

function* chosenByInput(path: Path, text: string): Findings {
  const name = firstOf(text, /^params\./);
  if (name)
    yield { path, message: `\${${name}} cannot be used here: a run's input must never choose the code that runs.` };
}

function* inlineScriptRules(path: Path, script: string): Findings {
  const name = firstOf(script, /^(params\.|trigger\.(key|uri)$)/);
  if (!name) return;
  const message =
    `The shell would run the value of \${${name}} as code. ` +
    `Pass it as a positional argument: [bash, -c, 'echo "$1"', bash, "\${${name}}"].`;
  yield { path, message };
}

/** A shell's first operand is code: the script's text after -c, and otherwise its file. The rest is data. */
function* shellRules(args: string[]): Findings {
  const shell = args.findIndex((argument) => SHELL.test(argument));
  if (shell < 0) return;
  let isInline = false;
  for (const [index, argument] of [...args.entries()].slice(shell + 1)) {
    const isOption = /^[-+]/.test(argument) || /^[-+][a-z]*o$/i.test(args[index - 1] ?? '');
    yield* (isInline && !isOption ? inlineScriptRules : chosenByInput)(['args', index], argument);
    if (!isOption) return;
    isInline ||= /^-[a-z]*$/i.test(argument) && argument.includes('c');
  }
}

function* commandRules({ entryPoint, args }: JobOf<'command'>): Findings {
  if (entryPoint === undefined) yield* chosenByInput(['args', 0], args[0] ?? '');
  yield* shellRules(args);
}

/** Whoever may start a run may set its parameters, and must not thereby choose what runs under the job's role. */
export function* codeRules(job: Job): Findings {
  for (const [path, value] of leavesOf(job)) {
    if (typeof value === 'string' && namesCode(path)) yield* chosenByInput(path, value);
  }
  if (job.kind === 'command') yield* commandRules(job);
}
