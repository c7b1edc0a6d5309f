import { execFileSync } from 'node:child_process';

interface Process {
  pid: number;
  parent: number;
  command: string;
}

function living(): Process[] {
  const rows = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,stat=,args='], { encoding: 'utf8' }).trim().split('\n');
  return rows
    .map((row) => row.trim().split(/\s+/))
    .filter(([, , state, program]) => !state?.startsWith('Z') && program !== 'ps')
    .map(([pid, parent, , ...args]) => ({ pid: Number(pid), parent: Number(parent), command: args.join(' ') }));
}

export function descendantsOf(ancestor: number | undefined, all = living()): Process[] {
  return all.filter(({ parent }) => parent === ancestor).flatMap((child) => [child, ...descendantsOf(child.pid, all)]);
}

export function stillLiving(processes: { pid: number }[]): Process[] {
  return living().filter(({ pid }) => processes.some((each) => each.pid === pid));
}

/** The addresses on which the processes listen. Only Linux has `ss`. */
export function listenersOf(processes: { pid: number }[]): string[] {
  const rows = execFileSync('ss', ['--no-header', '--listening', '--numeric', '--tcp', '--processes'], {
    encoding: 'utf8',
  });
  return rows
    .split('\n')
    .filter((row) => processes.some(({ pid }) => row.includes(`pid=${pid},`)))
    .map((row) => row.split(/\s+/)[3].replace(/^\[::ffff:|]?:\d+$/g, ''));
}
