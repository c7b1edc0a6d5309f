import { join } from 'node:path';
import { installOnce, type Progress } from './cache.ts';
import { downloadJars, listedJars } from './maven.ts';
import { requireJava } from './prerequisites.ts';
import { createVenv, pipInstall, pythonOf, sitePackagesOf } from './python.ts';

export interface Spark {
  home: string;
  python: string;
  /** The folder of Spark's jars, to compile against. */
  jars: string;
}

// These stand in for the 280 MB SDK bundle. S3A never calls DynamoDB, but its error handling loads those classes.
const S3_JARS = [
  'org.apache.hadoop:hadoop-aws:3.3.4',
  'com.amazonaws:aws-java-sdk-core:1.12.797',
  'com.amazonaws:aws-java-sdk-s3:1.12.797',
  'com.amazonaws:aws-java-sdk-dynamodb:1.12.797',
];

/** The Spark of EMR 7, which stands in for earlier releases too. */
export function installSpark(progress: Progress): Promise<Spark> {
  return installPySpark('spark', 'pyspark==3.5.10', S3_JARS, progress);
}

export async function installSpark4(progress: Progress): Promise<Spark> {
  return installPySpark('spark-4', 'pyspark==4.1.1', await listedJars('spark-4'), progress);
}

async function installPySpark(name: string, pyspark: string, s3Jars: string[], progress: Progress): Promise<Spark> {
  await requireJava();
  const install = async (venv: string): Promise<void> => {
    await createVenv(venv);
    await pipInstall(venv, ['--use-pep517', pyspark], progress);
    // An entry point on s3:// is fetched before --packages or --jars take effect, so these go among Spark's own.
    const { jars } = await sparkIn(venv);
    await downloadJars(s3Jars, { sparkJars: jars, destination: jars }, progress);
  };
  return sparkIn(await installOnce({ name, pins: [pyspark, ...s3Jars], install }, progress));
}

async function sparkIn(venv: string): Promise<Spark> {
  const home = join(await sitePackagesOf(venv), 'pyspark');
  return { home, python: pythonOf(venv), jars: join(home, 'jars') };
}
