import { isCodeSetting } from './code.ts';
import { fill } from './placeholders.ts';
import type { JobOf } from './schema/job.ts';

/**
 * What a program makes of an argument. Only the programs in PROGRAMS are known to take any argument as data.
 * - `code`: it names or is code, or nothing says that it is not.
 * - `string`: it is in a quoted string of a program's text, as in `python3 -c 'print("...")'`.
 * - `word`: it is the value of a named option, or part of a path.
 * - `operand`: it is data, unless it looks like an option.
 * - `sparkArgument`: spark-submit hands it to the job.
 * - `data`: it is data, whatever it holds.
 */
export type Role = 'code' | 'string' | 'word' | 'operand' | 'sparkArgument' | 'data';

type Reader = (args: string[]) => Role[];

const STARTS_WITH_INPUT = /^\$\{(params\.|trigger\.(key|uri)\})/;
const CODE_FILE = /\/s?bin\/|\.(jar|py|sh|rb|pl|js|R|hql|sql|whl)$/;
const CODE_OPTION =
  /^--?(files?|script|exec\w*|eval|module|rsh|mapper|reducer|combiner|[\w-]*(class|jars?|command|cmd|program|plugins?|packages?))(=|$)/;
const OWN_SCRIPT = /\.(sh|py|rb|pl)$|^(\.|\/(home|opt|mnt|tmp))(?!.*\/s?bin\/).*\//;

const all =
  (role: Role): Reader =>
  (args) =>
    args.map(() => role);

/** The first `count` arguments are code, and `rest` reads the others. */
function codeThen(count: number, args: string[], rest: Reader): Role[] {
  // A parameter there may hold an option, and the code would then be a later argument.
  const isSure = !args.slice(0, count).some((each) => each.startsWith('${params.'));
  return [...all('code')(args.slice(0, count)), ...(isSure ? rest : unknownProgram)(args.slice(count))];
}

function inProgramText(text: string): Role {
  const outsideStrings = text.replace(/"(\\.|[^"\\])*"|'(\\.|[^'\\])*'/g, '');
  return /\$\{(params\.|trigger\.(key|uri)\})/.test(outsideStrings) ? 'code' : 'string';
}

function isNamedAsCode(argument: string, previous = ''): boolean {
  const [, name = ''] = /^(?:-D|--conf=)?([\w.]+)=/.exec(argument) ?? [];
  const isOptionValue = !previous.includes('=') && CODE_OPTION.test(previous);
  return isOptionValue || CODE_OPTION.test(argument) || isCodeSetting(name) || isCodeSetting(`Env.${name}`);
}

const unknownProgram: Reader = (args) =>
  args.map((argument, index) => {
    const previous = args[index - 1];
    if (isNamedAsCode(argument, previous) || CODE_FILE.test(argument)) return 'code';
    if (/[\s"'(){};]/.test(fill(argument, () => ''))) return inProgramText(argument);
    return STARTS_WITH_INPUT.test(argument) && !/^--[\w-]+$/.test(previous ?? '') ? 'code' : 'word';
  });

const operands: Reader = (args) =>
  args.map((argument, index) => (isNamedAsCode(argument, args[index - 1]) ? 'code' : 'operand'));

/** Where a program's own options end. `own` matches an option, or an option and its value with a space between. */
function afterOptions(own: RegExp, args: string[]): number {
  return args.findIndex((each, index) => !own.test(each) && !own.test(`${args[index - 1]} ${each}`));
}

/** A program that runs the rest of its arguments as a command, after those that `own` matches. */
function wrapper(own: RegExp): Reader {
  return (args) => {
    const count = afterOptions(own, args);
    if (count < 0 || args[count]?.startsWith('-')) return all('code')(args);
    return [...unknownProgram(args.slice(0, count)), ...rolesOf(args.slice(count))];
  };
}

/** A program that runs a script: a file after the options that `own` matches, or the text after `inline`. */
function interpreter(own: RegExp, rest: Role, inline?: string): Reader {
  return (args) => {
    const count = afterOptions(own, args);
    const text = args[count + 1];
    if (inline && args[count] === inline && text !== undefined) {
      return [...all('code')(args.slice(0, count + 1)), inProgramText(text), ...all(rest)(args.slice(count + 2))];
    }
    return count < 0 || args[count]?.startsWith('-') ? all('code')(args) : codeThen(count + 1, args, all(rest));
  };
}

const sparkSubmit: Reader = (args) => {
  const takesValue = (option = ''): boolean => /^--(?!verbose|supervise|load-)[\w-]+$/.test(option);
  const entryPoint = args.findIndex((each, index) => !each.startsWith('-') && !takesValue(args[index - 1]));
  if (entryPoint < 0) return all('code')(args);
  const options = args.slice(0, entryPoint).map((each, index): Role => {
    const option = each.startsWith('--') ? each : `${args[index - 1]}=${each}`;
    const isData = /^--(name|queue|[\w-]+-(executors|cores|memory)|conf=[\w.-]+)=/.test(option);
    return isData && !isNamedAsCode(option) ? 'word' : 'code';
  });
  return [...options, ...codeThen(1, args.slice(entryPoint), all('sparkArgument'))];
};

/** Programs with subcommands that copy files or run a jar. */
const launcher: Reader = (args) => {
  if (['s3', 'fs', 'dfs', 'distcp'].includes(args[0] ?? '')) return operands(args);
  const jar = args.findIndex(
    (each, index) => each.endsWith('.jar') && !/^--?(cp|C|class-?path)$/.test(args[index - 1] ?? ''),
  );
  return jar < 0 ? unknownProgram(args) : [...unknownProgram(args.slice(0, jar + 1)), ...operands(args.slice(jar + 1))];
};

const PROGRAMS: [name: RegExp, Reader][] = [
  [/^(echo|true)$/, all('data')],
  [/^(printf|touch|mkdir|cp|mv|rm|ls|cat|test|sleep|s3-dist-cp)$/, operands],
  [/^(ba|da|k|z)?sh$/, interpreter(/^([-+][a-zA-Z]+|[-+][a-z]*o \w+)$/, 'data')],
  [/^python[\d.]*$/, interpreter(/^-[uBEIOsSm]+$/, 'data', '-c')],
  [/^(perl|ruby|node|Rscript)$/, interpreter(/^-w$/, 'operand', '-e')],
  [/^sudo$/, wrapper(/^(-[EHnu]|-u \S+)$/)],
  [/^(env|nohup|nice|time|timeout)$/, wrapper(/^(\w+=\S*|-n|\d+[smhd]?)$/)],
  [/^spark-submit$/, sparkSubmit],
  [/^(aws|hadoop|hdfs|yarn|java|flink)$/, launcher],
  // These run or install their operands, even one that follows an option.
  [/^(xargs|ssh|su|runuser|watch|pip[\d.]*|uvx?|npm|npx|yum|dnf|docker|make)$/, all('code')],
];

/** The role of each word of a command line, the program included. */
export function rolesOf([program = '', ...args]: string[]): Role[] {
  const name = program.slice(program.lastIndexOf('/') + 1);
  const known = PROGRAMS.find(([pattern]) => pattern.test(name))?.[1];
  return codeThen(1, [program, ...args], known ?? (OWN_SCRIPT.test(program) ? all('data') : unknownProgram));
}

/** The role of each of the job's `args`. What a script of the pipeline's own does with them is up to that script. */
export function argumentRoles({ entryPoint, args }: JobOf<'command'>): Role[] {
  if (entryPoint === undefined) return rolesOf(args);
  if (entryPoint.endsWith('.jar')) return operands(args);
  const isOnNode = /^(local:\/\/)?\//.test(entryPoint);
  return isOnNode ? rolesOf([entryPoint.replace('local://', ''), ...args]).slice(1) : all('data')(args);
}
