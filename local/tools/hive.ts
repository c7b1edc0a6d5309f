import { readdir, readFile, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { installOnce, type Progress } from './cache.ts';
import { runInstaller } from './command.ts';
import { downloadJars, listedJars } from './maven.ts';
import { requireJava, requireJavac } from './prerequisites.ts';
import { installSpark } from './spark.ts';

// Hive 3.1.3 was written for Java 8. These two classes let it run on the JDK that Spark and Flink use.
const SOURCES = ['HiveLauncher.java', 'SubListSerializer.java'].map((name) => join(import.meta.dirname, 'hive', name));
const OPENS = 'opens.txt';
// Spark itself, the Hive 2 that it is built with, and a logging bridge that prints warnings among a query's rows.
const NOT_FOR_HIVE = /^(spark-|jcl-over-|hive-.*-2\.3\.)/;

/** Gives Java's arguments for starting HiveLauncher, and the class path to give that. */
export async function installHive(progress: Progress): Promise<{ launcher: string[]; classPath: string[] }> {
  const spark = await installSpark(progress);
  const coordinates = await listedJars('hive');
  const install = async (folder: string): Promise<void> => {
    const [javac, destination] = [await requireJavac(), join(folder, 'jars')];
    await downloadJars(coordinates, { sparkJars: spark.jars, destination }, progress);
    const options = ['-proc:none', '-cp', join(destination, '*'), '-d', join(folder, 'classes')];
    await runInstaller("compile Hive's launcher", javac, [...options, ...SOURCES]);
    await writeFile(join(folder, OPENS), await openingOptions());
  };
  const pins = [...coordinates, ...(await Promise.all(SOURCES.map((file) => readFile(file, 'utf8'))))];
  const folder = await installOnce({ name: 'hive', pins, install }, progress);
  const classes = join(folder, 'classes');
  const jars = [...(await jarsIn(join(folder, 'jars'))), ...(await jarsIn(spark.jars))];
  // Avatica bundles old copies of other libraries, which must not hide the real ones.
  const isLast = (jar: string): number => Number(basename(jar).startsWith('avatica-'));
  return {
    launcher: [`@${join(folder, OPENS)}`, '-cp', classes, 'HiveLauncher'],
    classPath: [classes, ...jars.sort((one, other) => isLast(one) - isLast(other))],
  };
}

/** Hive copies any object in a query's plan field by field, so all of Java's own packages must be open, as in Java 8. */
async function openingOptions(): Promise<string> {
  const options = ['--add-opens=java.sql/java.sql=ALL-UNNAMED'];
  await runInstaller("list Java's packages", await requireJava(), ['--describe-module', 'java.base'], (line) => {
    const name = /^(?:exports|qualified exports|contains) (\S+)/.exec(line)?.[1];
    if (name) options.push(`--add-opens=java.base/${name}=ALL-UNNAMED`);
  });
  return options.join('\n');
}

async function jarsIn(folder: string): Promise<string[]> {
  const names = (await readdir(folder)).filter((name) => !NOT_FOR_HIVE.test(name));
  return names.sort().map((name) => join(folder, name));
}
