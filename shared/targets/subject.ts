import type { Target } from '../config/schema/target.ts';
import { RunFailure } from '../errors.ts';
import { attemptName, TAGS } from '../names.ts';
import type { Plan, Run } from '../runs/run.ts';
import type { Stack } from '../stack.ts';

/** All that a request is built from. Nothing here changes during an attempt, so a resent request is the same request. */
export interface Subject<Kind extends Target = Target> {
  stack: Stack;
  run: Run;
  plan: Plan;
  target: Kind;
  /** The attempt's name. */
  name: string;
}

export function subjectOf(stack: Stack, run: Run, plan: Plan): Subject {
  const name = attemptName(run.pipeline, run.runId, run.attempts.length || 1);
  return { stack, run, plan, target: plan.target, name };
}

const TAG_VALUE = /^[A-Za-z0-9 /_.:=+@-]{0,256}$/;

/** For something that outlives the run. */
export function pipelineTags({ stack, run, plan }: Subject): Record<string, string> {
  return { ...plan.stackTags, [TAGS.stack]: stack.name, [TAGS.pipeline]: run.pipeline };
}

export function runTags(subject: Subject): Record<string, string> {
  for (const [key, value] of Object.entries(subject.plan.tags)) {
    if (TAG_VALUE.test(value)) continue;
    throw new RunFailure('configuration', `The tag "${key}" must be at most 256 letters, digits, spaces and /_.:=+@-.`);
  }
  return { ...pipelineTags(subject), ...subject.plan.tags, [TAGS.run]: subject.run.runId };
}

export function asTagList(tags: Record<string, string>): { Key: string; Value: string }[] {
  return Object.entries(tags).map(([Key, Value]) => ({ Key, Value }));
}

export function refuseLong(what: string, length: number, limit: number): void {
  if (length <= limit) return;
  throw new RunFailure('configuration', `${what}: ${length}, and the limit is ${limit}.`, {
    advice: 'Put long values in a file in S3, and pass its location.',
  });
}
