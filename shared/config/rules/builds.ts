import { flowmanBuiltFor } from '../flowman-build.ts';
import type { Path } from '../read/problem.ts';
import { releaseOf } from '../release.ts';
import type { JobOf } from '../schema/job.ts';
import type { Target } from '../schema/target.ts';
import { type Draft, type Findings, jobsIn, leavesOf } from './draft.ts';
import { runsOnSpark, settingsOf } from './settings.ts';

/** As in delta-spark_2.12-3.3.2.jar and io.delta:delta-spark_2.12:3.3.2. */
const SCALA_SUFFIX = /_(2\.1[1-3])(?:-[^/,]{0,200}\.jar|\.jar|:)/g;

function* scalaRules(path: Path, text: unknown, label: string): Findings {
  const { scala, spark } = releaseOf(label);
  const other = [...String(text).matchAll(SCALA_SUFFIX)].find(([, version]) => version !== scala)?.[1];
  if (!other) return;
  const message = `This is built for Scala ${other}, and ${label} has Spark ${spark} on Scala ${scala}. Use the _${scala} build, or another release.`;
  yield { path, message, warning: true };
}

function* flowmanRules(path: Path, job: JobOf<'flowman'>, label: string): Findings {
  const key = job.version === undefined ? 'distribution' : 'version';
  const builtFor = flowmanBuiltFor(job.version, job.distribution);
  if (!builtFor || label.startsWith(`emr-${builtFor}.`)) return;
  const message = `This Flowman build is for EMR ${builtFor}, and the target runs ${label}, so every run would fail. Run it on emr-${builtFor}.0, or use the variant for ${label}.`;
  yield { path: [...path, key], message, warning: true };
}

/** Warns of code whose name says that it was built for another release. */
export function* buildRules(pipeline: Draft, target: Target, label: string): Findings {
  for (const { path, job } of jobsIn(pipeline)) {
    if (!runsOnSpark(job)) continue;
    const { entryPoint, jars } = job;
    const uploads = entryPoint === undefined ? leavesOf(pipeline.triggers.upload, ['triggers', 'upload']) : [];
    for (const [place, file] of [...uploads, ...leavesOf({ entryPoint, jars }, path)]) {
      yield* scalaRules(place, file, label);
    }
    for (const setting of settingsOf(path, job, target)) {
      if (/^spark\.jars(\.packages)?$/.test(setting.key)) yield* scalaRules(setting.path, setting.value, label);
    }
    if (job.kind === 'flowman') yield* flowmanRules(path, job, label);
  }
}
