import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { MissingPrerequisiteError } from '../errors.ts';

const PYTHONS = ['python3', 'python', 'python3.12', 'python3.11', 'python3.10', 'python3.13'];
const IS_RECENT = 'import sys; sys.exit(sys.version_info < (3, 10))';
const GET_A_JDK =
  'Install JDK 17 (`apt install openjdk-17-jdk-headless`, `brew install openjdk@17`), and put it on PATH or set JAVA_HOME.';

export async function requirePython(): Promise<string> {
  for (const python of PYTHONS) {
    if (await succeeds(python, ['-c', IS_RECENT])) return python;
  }
  throw new MissingPrerequisiteError(
    'The local stack needs Python 3.10 or later, and none is on PATH. ' +
      'Install it (`apt install python3-venv`, `brew install python@3.11`) and try again.',
  );
}

export function requireJava(): Promise<string> {
  return requireJdkProgram('java', 'Running jobs on this machine needs Java');
}

/** YARN starts a container's Java by way of JAVA_HOME, which the user may not have set. */
export async function findJavaHome(): Promise<string> {
  const { stderr } = await promisify(execFile)(await requireJava(), ['-XshowSettings:properties', '-version']);
  const home = /^\s*java\.home = (.+)$/m.exec(stderr)?.[1];
  if (!home) throw new MissingPrerequisiteError(`\`java\` does not say where it is installed. ${GET_A_JDK}`);
  return home;
}

export function requireJavac(): Promise<string> {
  return requireJdkProgram('javac', 'Building a jar needs the Java compiler');
}

// Spark and Flink prefer JAVA_HOME to PATH, so the check does too.
async function requireJdkProgram(name: string, need: string): Promise<string> {
  const { JAVA_HOME } = process.env;
  const program = JAVA_HOME ? join(JAVA_HOME, 'bin', name) : name;
  if (await succeeds(program, ['-version'])) return program;
  const place = JAVA_HOME ? `in JAVA_HOME (${JAVA_HOME})` : 'on PATH';
  throw new MissingPrerequisiteError(`${need}, and there is no working \`${name}\` ${place}. ${GET_A_JDK}`);
}

function succeeds(program: string, args: string[]): Promise<boolean> {
  return promisify(execFile)(program, args).then(
    () => true,
    () => false,
  );
}
