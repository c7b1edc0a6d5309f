import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';

export const ROOT = join(import.meta.dirname, '../../..');

export const scratchFolder = () => mkdtemp(join(tmpdir(), 'dropjar-e2e-'));

/** `bin` is another copy of the command line. Left running, the program ends with the test's process. */
export function launch(args, { bin = join(ROOT, 'bin/dropjar.js'), cwd = ROOT, env = {} } = {}) {
  const child = spawn(process.execPath, [bin, ...args], { cwd, env: { ...process.env, ...env }, stdio: 'pipe' });
  const end = () => child.kill();
  process.once('exit', end);
  child.once('exit', () => process.off('exit', end));
  child.stdin.end();
  return child;
}

export async function dropjar(args, options = {}) {
  const child = launch(args, options);
  const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  return { code, stdout, stderr };
}

/** What a command prints with --json. Any other exit code is an error that quotes the command's output. */
export async function answerOf(args, { code: expected = 0, ...options } = {}) {
  const { code, stdout, stderr } = await dropjar([...args, '--json'], options);
  if (code !== expected) throw new Error(`dropjar ${args.join(' ')} exited with ${code}.\n${stdout}\n${stderr}`);
  return JSON.parse(stdout);
}
