import { delimiter, join } from 'node:path';
import { clientConfiguration, java } from '../hadoop/client.ts';
import type { Launch, Site } from '../launch.ts';

const COMMANDS = new Map([
  ['jar', 'org.apache.hadoop.util.RunJar'],
  ['fs', 'org.apache.hadoop.fs.FsShell'],
]);

/** Runs on the Hadoop client among Spark's jars, which has S3A and local MapReduce. */
export async function hadoop([command = '', ...args]: string[], site: Site): Promise<Launch> {
  const mainClass = COMMANDS.get(command);
  if (!mainClass) throw new Error('The local stack has only `hadoop jar` and `hadoop fs`.');
  const classPath = [await clientConfiguration(site), join(site.spark.jars, '*')];
  return java(['-cp', classPath.join(delimiter), mainClass, ...args], site);
}
