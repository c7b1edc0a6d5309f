import { createValidatedPolicy, validateResourcePolicy } from '@cloud-copilot/iam-policy';
import { runSimulation, runUnsafeSimulation, type Simulation } from '@cloud-copilot/iam-simulate';
import type { Need } from './need.ts';
import type { Statement } from './policy.ts';

export interface Question extends Required<Need> {
  /** The account that owns the resource. */
  owner: string;
  identity: Statement[];
  boundary?: Statement[];
  onResource?: Statement[];
}

const MOST_REMEMBERED = 20_000;
const verdicts = new Map<string, boolean>();

function simulationOf({ principal, action, resource, keys, owner, ...policies }: Question): Simulation {
  const document = (Statement: Statement[]) => ({ Version: '2012-10-17', Statement });
  const named = (statements?: Statement[]) => statements?.map((one) => ({ name: 'policy', policy: document([one]) }));
  return {
    request: { principal, action, resource: { resource, accountId: owner }, contextVariables: keys },
    identityPolicies: named(policies.identity),
    permissionBoundaryPolicies: named(policies.boundary),
    // The synchronous mode needs a resource policy to have a name, which only a validated one can carry.
    resourcePolicy:
      policies.onResource &&
      createValidatedPolicy(document(policies.onResource), validateResourcePolicy, { name: 'resource' }),
    serviceControlPolicies: [],
    resourceControlPolicies: [],
  };
}

/** Asks iam-simulate in its synchronous mode, since a seed's course must not depend on reading files. */
export function isAllowed(question: Question): boolean {
  const text = JSON.stringify(question);
  if (!verdicts.has(text)) {
    if (verdicts.size === MOST_REMEMBERED) verdicts.clear();
    verdicts.set(text, runUnsafeSimulation(simulationOf(JSON.parse(text)), {}) === 'Allowed');
  }
  return verdicts.get(text);
}

/**
 * Asks the remembered questions again in iam-simulate's full mode. That validates each policy, refuses a resource that
 * the action does not take, and drops the condition keys that AWS does not set for it.
 */
export async function confirmVerdicts(): Promise<{ asked: number; overturned: string[] }> {
  const overturned = [];
  for (const [text, verdict] of verdicts) {
    const answer = await runSimulation(simulationOf(JSON.parse(text)), {});
    if (answer.resultType === 'error') overturned.push(`${JSON.stringify(answer.errors)}: ${text}`);
    else if ((answer.overallResult === 'Allowed') !== verdict) overturned.push(`${answer.overallResult}: ${text}`);
  }
  return { asked: verdicts.size, overturned };
}
