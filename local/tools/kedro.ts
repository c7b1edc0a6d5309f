import { writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { installOnce, type Progress } from './cache.ts';
import { createVenv, pipInstall, pythonOf, sitePackagesOf } from './python.ts';
import { installSpark } from './spark.ts';

const KEDRO = ['kedro==1.7.0', 'kedro-datasets[spark]==9.6.0'];
// The Spark datasets import these without declaring them.
const DATASET_IMPORTS = ['hdfs~=2.7', 'pandas~=2.2'];
const WHEEL_BUILDERS = ['build~=1.2', 'setuptools>=77', 'wheel>=0.45'];

export async function installKedro(progress: Progress): Promise<{ python: string }> {
  const spark = await installSpark(progress);
  const requirements = [...KEDRO, ...DATASET_IMPORTS, ...WHEEL_BUILDERS];
  const install = async (venv: string): Promise<void> => {
    await createVenv(venv);
    // With Spark's environment on its path, pip finds pyspark there and fetches no second copy.
    await writeFile(join(await sitePackagesOf(venv), 'spark.pth'), `${dirname(spark.home)}\n`);
    await pipInstall(venv, requirements, progress);
  };
  return {
    python: pythonOf(await installOnce({ name: 'kedro', pins: [...requirements, spark.home], install }, progress)),
  };
}
