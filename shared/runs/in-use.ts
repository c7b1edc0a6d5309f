import type { Target } from '../config/schema/target.ts';
import { dueBy } from '../ledger/agenda.ts';
import { readResource } from '../ledger/resources.ts';
import { readRun } from '../ledger/runs.ts';
import type { Services } from '../services.ts';
import type { Stack } from '../stack.ts';

/** The targets of open runs and of compute that is still held. A redeploy must keep their roles and permissions. */
export async function targetsInUse({ table, stack }: Services): Promise<Target[]> {
  const targets = new Map<string, Target>();
  for await (const { kind, id } of dueBy(table, Number.MAX_SAFE_INTEGER)) {
    const target =
      kind === 'run' ? (await readRun(table, id))?.value.plan?.target : (await readResource(table, id))?.value.target;
    if (target) targets.set(JSON.stringify(target), asWritten(target, stack));
  }
  return [...targets.values()];
}

/** Without the roles that Plan filled in, so that the stack goes on making them. */
function asWritten(target: Target, { roles }: Stack): Target {
  const unless = (made: string | undefined, given: string | undefined): string | undefined =>
    given === made ? undefined : given;
  if (target.kind === 'serverless') return { ...target, role: unless(roles.job, target.role) };
  if (target.kind !== 'transient') return target;
  return {
    ...target,
    serviceRole: unless(roles.service, target.serviceRole),
    instanceProfile: unless(roles.instanceProfile, target.instanceProfile),
  };
}
