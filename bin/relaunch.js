import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const RELAUNCHED = 'DROPJAR_RELAUNCHED';
const FORWARDED = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/** @param {number} major @param {number} minor @returns {boolean} */
export function isOlderThan(major, minor) {
  const [ourMajor, ourMinor] = process.versions.node.split('.').map(Number);
  return ourMajor < major || (ourMajor === major && ourMinor < minor);
}

/** The binary of the `node` package, which a clone has after `npm ci`. @returns {string | undefined} */
export function newerNode() {
  if (process.env[RELAUNCHED]) return undefined;
  try {
    const require = createRequire(import.meta.url);
    const { version, bin } = require('node/package.json');
    const binary = join(dirname(require.resolve('node/package.json')), bin.node);
    return Number.parseInt(version, 10) >= 22 && existsSync(binary) ? binary : undefined;
  } catch {
    return undefined;
  }
}

/** Runs this same command on another Node, and ends as it does. @param {string} node */
export function relaunch(node) {
  const child = spawn(node, process.argv.slice(1), {
    env: { ...process.env, [RELAUNCHED]: '1' },
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
  });
  for (const signal of FORWARDED) process.on(signal, () => child.kill(signal));
  child.on('error', (error) => {
    console.error(`dropjar needs Node 22.13 or later, and could not start ${node}: ${error.message}`);
    process.exit(1);
  });
  child.on('exit', (code, signal) => {
    process.exitCode = code ?? 1;
    if (!signal) return;
    process.removeAllListeners(signal);
    process.kill(process.pid, signal);
  });
}

/** SIGKILL cannot be forwarded, but the kernel closes the channel however the parent ends. */
export function endWithParent() {
  if (!process.env[RELAUNCHED]) return;
  delete process.env[RELAUNCHED];
  const end = () => process.kill(process.pid, 'SIGTERM');
  if (!process.connected) return end();
  process.on('disconnect', end);
  process.channel.unref();
}
