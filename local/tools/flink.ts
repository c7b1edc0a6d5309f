import { rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { installOnce, type Progress } from './cache.ts';
import { downloadJars } from './maven.ts';
import { createVenv, pipInstall } from './python.ts';
import { installSpark } from './spark.ts';

// Together, these two packages hold a whole Flink distribution.
const PACKAGES = ['apache-flink==1.20.0', 'apache-flink-libraries==1.20.0'];
const S3_PLUGIN = 'org.apache.flink:flink-s3-fs-hadoop:1.20.0';

export async function installFlink(progress: Progress): Promise<{ home: string }> {
  const spark = await installSpark(progress);
  const install = async (folder: string): Promise<void> => {
    const venv = join(folder, 'venv');
    const packages = join(venv, 'packages');
    await createVenv(venv);
    await pipInstall(venv, ['--use-pep517', '--no-deps', '--no-compile', '--target', packages, ...PACKAGES], progress);
    await rename(join(packages, 'pyflink'), join(folder, 'flink'));
    await rm(venv, { recursive: true });
    const destination = join(folder, 'flink', 'plugins', 's3-fs-hadoop');
    await downloadJars([S3_PLUGIN], { sparkJars: spark.jars, destination }, progress);
  };
  return {
    home: join(await installOnce({ name: 'flink', pins: [...PACKAGES, S3_PLUGIN], install }, progress), 'flink'),
  };
}
