import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { installOnce, type Progress } from './cache.ts';
import { runInstaller } from './command.ts';
import { downloadJars, listedJars } from './maven.ts';
import { requireJavac } from './prerequisites.ts';
import { installSpark } from './spark.ts';

// Hive 3.1.3 was written for Java 8. These two classes let it run on the JDK that Spark and Flink use.
const SOURCES = ['HiveLauncher.java', 'SubListSerializer.java'].map((name) => join(import.meta.dirname, 'hive', name));
// Spark itself, and the Hive 2 that it is built with.
const NOT_FOR_HIVE = /^(spark-|hive-.*-2\.3\.)/;

/** Gives the folder that holds HiveLauncher, and the class path to give it. */
export async function installHive(progress: Progress): Promise<{ launcher: string; classPath: string[] }> {
  const spark = await installSpark(progress);
  const coordinates = await listedJars('hive');
  const install = async (folder: string): Promise<void> => {
    const [javac, destination] = [await requireJavac(), join(folder, 'jars')];
    await downloadJars(coordinates, { sparkJars: spark.jars, destination }, progress);
    const options = ['-proc:none', '-cp', join(destination, '*'), '-d', join(folder, 'classes')];
    await runInstaller("compile Hive's launcher", javac, [...options, ...SOURCES]);
  };
  const pins = [...coordinates, ...(await Promise.all(SOURCES.map((file) => readFile(file, 'utf8'))))];
  const folder = await installOnce({ name: 'hive', pins, install }, progress);
  const launcher = join(folder, 'classes');
  return { launcher, classPath: [launcher, ...(await jarsIn(join(folder, 'jars'))), ...(await jarsIn(spark.jars))] };
}

async function jarsIn(folder: string): Promise<string[]> {
  const names = (await readdir(folder)).filter((name) => !NOT_FOR_HIVE.test(name));
  return names.sort().map((name) => join(folder, name));
}
