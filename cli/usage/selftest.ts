import type { Command } from 'commander';
import { declare, lazily } from './declare.ts';

export function addSelftestCommand(program: Command): void {
  declare(program, 'selftest', 'prove the account with small jobs on a throwaway stack', [
    'dropjar selftest',
    'dropjar selftest --clusters --report selftest.json',
  ])
    .option('--clusters', 'also try the cluster, transient and catalog targets, which cost more')
    .option('--pipeline <name>', "try this pipeline's target (default: the first of each kind)")
    .option('--report <file>', 'write the results, redacted, to attach to a bug report')
    .option('-y, --yes', 'do not ask first')
    .option('--clean-up <stack>', 'only delete what an earlier selftest left')
    .action(lazily(() => import('../commands/selftest.ts')));
}
