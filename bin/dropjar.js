#!/usr/bin/env node
// Plain JavaScript, because it has to start on any Node and find a way to run the TypeScript.
import module from 'node:module';
import { sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { endWithParent, isOlderThan, newerNode, relaunch } from './relaunch.js';

const main = new URL('../cli/main.ts', import.meta.url);
const newer = isOlderThan(22, 13) && newerNode();

if (newer) {
  relaunch(newer);
} else if (isOlderThan(20, 19)) {
  const message = `dropjar needs Node 22.13 or later, and this is ${process.version}. Get one from https://nodejs.org.`;
  console.error(message);
  if (process.argv.includes('--json')) console.log(JSON.stringify({ error: { name: 'NodeTooOld', message } }));
  process.exitCode = 1;
} else {
  endWithParent();
  // Node's warnings about experimental features are for us, and a user can do nothing about them.
  process.removeAllListeners('warning');
  if (isOlderThan(22, 0)) await import('./node-20.js');
  // It keeps the stripped and compiled code in the temporary folder, which more than halves the next start.
  module.enableCompileCache?.();

  // Node strips types from 22.18 on, but never under node_modules.
  if (!process.features.typescript || fileURLToPath(main).includes(`${sep}node_modules${sep}`)) {
    (await import('tsx/esm/api')).register({ tsconfig: false });
  }
  await import(main.href);
}
