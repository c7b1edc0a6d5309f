import { RunFailure } from '../errors.ts';
import { option, pairs, type SparkLaunch } from '../jobs/kind.ts';

function list(flag: string, paths: string[]): string[] {
  const split = paths.find((path) => path.includes(','));
  if (split)
    throw new RunFailure('configuration', `Spark would read the comma in ${split} as the start of another file.`);
  return option(flag, paths.join(','));
}

/** What spark-submit takes before the entry point, on either service. */
export function sparkOptions(launch: SparkLaunch): string[] {
  return [
    ...option('--class', launch.class),
    ...list('--jars', launch.jars),
    ...list('--files', launch.files),
    ...list('--py-files', launch.pyFiles),
    ...list('--archives', launch.archives),
    ...pairs(launch.conf).flatMap((setting) => ['--conf', setting]),
  ];
}
