import type { Progress } from './cache.ts';
import { installPythonTool } from './python.ts';

export { installFlink } from './flink.ts';
export { installHadoop } from './hadoop.ts';
export { installHive } from './hive.ts';
export { installKedro } from './kedro.ts';
export { requireJavac } from './prerequisites.ts';
export { installSpark, installSpark4 } from './spark.ts';
export { installPythonTool };

export function installEmulator(progress: Progress): Promise<{ bin: string }> {
  return installPythonTool('ministack', ['ministack==1.5.33', 'tzdata'], progress);
}

/** Gives the folder that holds `aws`. */
export function installAwsCli(progress: Progress): Promise<{ bin: string }> {
  return installPythonTool('awscli', ['awscli==1.46.3'], progress);
}
