import { installOnce, type Progress } from './cache.ts';
import { downloadJars, listedJars } from './maven.ts';
import { installSpark } from './spark.ts';

/** Gives the folder of the jars of YARN's servers and command line. */
export async function installHadoop(progress: Progress): Promise<{ jars: string }> {
  const spark = await installSpark(progress);
  const pins = await listedJars('hadoop');
  const install = (destination: string): Promise<void> =>
    downloadJars(pins, { sparkJars: spark.jars, destination }, progress);
  return { jars: await installOnce({ name: 'hadoop', pins, install }, progress) };
}
