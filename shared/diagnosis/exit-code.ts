const EXIT_CODE =
  /\b(?:exit ?(?:code|status)|return code|exited with(?: status| code)?)(?: is)?[ :=]{0,3}(-?\d{1,10})\b/gi;

/** The exit code in EMR's reason or in a step's controller log. */
export function exitCodeIn(text: string): number | undefined {
  // EMR Serverless gives the job's code first, then quotes exceptions that may hold the codes of executors.
  const [own = ''] = text.split('Last few exceptions', 1);
  let code: number | undefined;
  // A controller log repeats the step's arguments before it says how the step ended.
  for (const match of own.matchAll(EXIT_CODE)) code = Number(match[1]);
  return code;
}

/** What a log says of how a Spark job ended. In cluster mode spark-submit only waits, and exits 1 whatever the job did. */
export interface SparkExit {
  /** The Python or R process's own code. */
  own?: number;
  /** The code of the container that ran the driver. */
  container?: number;
  hadLauncher?: boolean;
}

/** Spark's application master ends with one of these for reasons of its own. */
const MASTER_CODES = { from: 10, to: 17 };

export function noteSparkExit(exit: SparkExit, line: string): void {
  if (line.includes('finished with failed status')) exit.hadLauncher = true;
  if (!line.includes('exited with')) return;
  const own = /User application exited with (?:status )?(\d{1,3})\b/.exec(line)?.[1];
  const container = Number(/AM Container for \w+ exited with +exitCode: (\d{1,3})\b/.exec(line)?.[1]);
  if (own) exit.own = Number(own);
  if (container < MASTER_CODES.from || container > MASTER_CODES.to) exit.container = container;
}

/** `reported` is the code that EMR gives for the step or the job run. */
export function ownExitCode(exits: SparkExit[], reported?: number): number | undefined {
  const inLogs = exits.findLast(({ own }) => own)?.own ?? exits.findLast(({ container }) => container)?.container;
  return inLogs ?? (exits.some(({ hadLauncher }) => hadLauncher) ? undefined : reported);
}
