import type { Launch, Program } from '../launch.ts';
import { sparkSubmit } from '../spark/submit.ts';
import { aws, s3DistCp } from './aws.ts';
import { flink } from './flink.ts';
import { hadoop } from './hadoop.ts';
import { hive, hiveScript } from './hive.ts';
import { yarn } from './yarn.ts';

/** What a step finds on its PATH, before this machine's own programs. */
export const PROGRAMS = new Map<string, Program>([
  ['aws', aws],
  ['flink', flink],
  ['hadoop', hadoop],
  ['hive', hive],
  ['hive-script', hiveScript],
  ['s3-dist-cp', s3DistCp],
  ['spark-submit', sparkSubmit],
  ['sudo', sudo],
  ['yarn', yarn],
]);

// A script written for a cluster's node must not get root on the user's machine.
async function sudo(args: string[]): Promise<Launch> {
  const rest = [...args];
  while (rest[0]?.startsWith('-')) rest.splice(0, ['-u', '-g'].includes(rest[0]) ? 2 : 1);
  return { program: 'env', args: rest };
}
