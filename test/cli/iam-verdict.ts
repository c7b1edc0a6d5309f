import { runSimulation } from '@cloud-copilot/iam-simulate';

/** What iam-simulate says of one request under a policy: Allowed, a kind of denial, or why it cannot be asked. */
export async function verdictOn(policy, { action, resource, keys = {} }, accountId = '000000000000'): Promise<string> {
  const principal = `arn:aws:iam::${accountId}:role/deployer`;
  const simulation = {
    request: { principal, action, resource: { resource, accountId }, contextVariables: keys },
    identityPolicies: [{ name: 'printed', policy: JSON.parse(JSON.stringify(policy)) }],
    serviceControlPolicies: [],
    resourceControlPolicies: [],
  };
  const answer = await runSimulation(simulation, {});
  return answer.resultType === 'error' ? JSON.stringify(answer.errors) : answer.overallResult;
}

/** A line for each of these requests that the policy does not allow. */
export async function refusedUnder(policy, needs): Promise<string[]> {
  const lines = [];
  for (const need of new Map(needs.map((each) => [JSON.stringify(each), each])).values()) {
    const verdict = await verdictOn(policy, need);
    if (verdict !== 'Allowed') lines.push(`${need.action} ${need.resource}: ${verdict}`);
  }
  return lines;
}
