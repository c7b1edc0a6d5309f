import type { Access, Connect } from '../../shared/aws/connect.ts';
import type { Definition } from '../../shared/config/schema/definition.ts';
import type { Target } from '../../shared/config/schema/target.ts';
import { explain } from '../failure.ts';

export interface Verdict {
  /** `unchecked` means that there was no way to find out. */
  status: 'passed' | 'warning' | 'failed' | 'unchecked';
  detail: string;
  advice?: string;
}

export interface Check {
  name: string;
  run(): Promise<Verdict>;
}

export type Finding = Verdict & { name: string };

/** The account under examination, and the definition that it has to suit. */
export interface Patient {
  aws: Connect;
  region: string;
  accountId: string;
  definition: Definition;
}

export function passed(detail: string): Verdict {
  return { status: 'passed', detail };
}

export function warning(detail: string, advice: string): Verdict {
  return { status: 'warning', detail, advice };
}

export function failed(detail: string, advice?: string): Verdict {
  return { status: 'failed', detail, advice };
}

export function unchecked(detail: string): Verdict {
  return { status: 'unchecked', detail };
}

export function targetsOf({ pipelines }: Definition): Target[] {
  return Object.values(pipelines).map(({ target }) => target);
}

export function accessTo({ region, assumeRole }: Target): Access {
  return { region, assumeRole };
}

/** A check's name, with where it looks when that is not the stack's own account and Region. */
export function named(name: string, { region, assumeRole }: Target): string {
  const place = [assumeRole?.arn.split(':')[4], region].filter(Boolean).join(', ');
  return place ? `${name} (${place})` : name;
}

/** Runs each check once, however many pipelines ask for it. One that throws has proved nothing. */
export async function runChecks(checks: Check[]): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const { name, run } of new Map(checks.map((check) => [check.name, check])).values()) {
    findings.push({ name, ...(await run().catch((error: unknown) => unchecked(explain(error).message))) });
  }
  return findings;
}
