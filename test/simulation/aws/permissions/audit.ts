import type { CheckedCall, LookUps, Need } from './need.ts';
import { needsOf } from './needs.ts';
import { allowing, coversAction, type Grant, grantsIn, type Role } from './policy.ts';

export interface UnusedGrant {
  /** The role's logical id. */
  role: string;
  action: string;
  resources: string[];
}

/** Checks calls against a stack's roles and remembers which grants they used, over any number of worlds. */
export function createAudit(roles: Role[]) {
  const accounts = new Map(
    roles.map((role) => [role.arn, { role, grants: grantsIn(role.statements), byAction: new Map<string, Grant[]>() }]),
  );
  const used = new Set<Grant>();

  /** What the role was not allowed. A role that the stack does not define, such as an assumed one, is not judged. */
  function check(call: CheckedCall & { role: string | undefined }, lookUps?: LookUps): Need[] {
    const account = accounts.get(call.role ?? '');
    if (!account) return [];
    const { grants, byAction } = account;
    return needsOf(call, lookUps).filter((need) => {
      const candidates = byAction.get(need.action) ?? grants.filter(({ action }) => coversAction(action, need.action));
      byAction.set(need.action, candidates);
      const allowed = allowing(candidates, need);
      for (const grant of allowed) used.add(grant);
      return allowed.length === 0;
    });
  }

  function unused(): UnusedGrant[] {
    return [...accounts.values()].flatMap(({ role, grants }) =>
      grants
        .filter((grant) => grant.statement.Effect === 'Allow' && !used.has(grant))
        .map(({ action, statement }) => ({ role: role.logicalId, action, resources: [statement.Resource].flat() })),
    );
  }

  return { check, unused };
}
