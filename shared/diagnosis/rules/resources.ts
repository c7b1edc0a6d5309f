import type { Rule } from './rule.ts';

/** Memory, disk and machines. */
export const RESOURCE_RULES: Rule[] = [
  {
    kind: 'disk-full',
    texts: [
      /No space left on device|Disk quota exceeded/,
      /(?:local|log)-dirs (?:are bad|usable space is below)/,
      /DiskOutOfSpace|(?:Could not find any valid|No space available in any of the) local director/,
    ],
  },
  {
    kind: 'out-of-memory',
    texts: [/exceeding (?:physical |virtual )?memory limits/, /beyond (?:the )?'?(?:physical|virtual)'? memory limit/i],
    advice:
      'Raise spark.executor.memoryOverhead (spark.driver.memoryOverhead for the driver), or run fewer cores per executor.',
  },
  {
    kind: 'out-of-memory',
    texts: [/bigger than spark\.driver\.maxResultSize/],
    advice:
      'Write the result out instead of collecting it, or raise spark.driver.maxResultSize and spark.driver.memory.',
  },
  {
    kind: 'out-of-memory',
    texts: [/Not enough memory to build and broadcast|Cannot broadcast the table that is larger/],
    advice: 'Set spark.sql.autoBroadcastJoinThreshold to -1 and drop broadcast hints, or raise spark.driver.memory.',
  },
  {
    kind: 'out-of-memory',
    texts: [
      // The JVM option -XX:OnOutOfMemoryError is in every launch command on EMR.
      /(?<!On)OutOf(?:Direct)?MemoryError/,
      /\b(?:Array)?MemoryError\b|\bOOMKilled|GC overhead limit exceeded|Cannot allocate memory/,
      /insufficient memory for the Java Runtime|MapJoinMemoryExhaustion/,
    ],
  },
  {
    kind: 'capacity',
    texts: [/NoResourceAvailableException|Could not acquire the minimum required resources/],
    advice: "Lower the job's parallelism or memory, or add nodes: the cluster could not supply enough task slots.",
  },
  // 137 is SIGKILL, which on EMR comes from the kernel's memory killer or the JVM's own hook. 52 is Spark's code for it.
  {
    kind: 'out-of-memory',
    weight: 'symptom',
    texts: [/exit(?:ed with)? ?(?:code|status)(?: is)?[ :=]{1,3}(?:137|52)\b/i],
  },
  {
    kind: 'executor-lost',
    weight: 'symptom',
    texts: [
      /ExecutorLostFailure|ExecutorDeadException|FetchFailed|Lost executor \d|Executor heartbeat timed out/,
      /Missing an output location for shuffle|Max number of executor failures|released on a \*lost\* node/,
      /Python worker exited unexpectedly|BlockMissingException/,
      /Heartbeat of TaskManager.{0,200} timed out|TaskManager.{0,200} is no longer reachable|closed by remote task manager/,
    ],
  },
];
