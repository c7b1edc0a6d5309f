import {
  DescribeSecurityGroupsCommand,
  DescribeSubnetsCommand,
  DescribeVpcsCommand,
  EC2Client,
  type Subnet,
  type Tag,
} from '@aws-sdk/client-ec2';
import type { TargetOf } from '../../shared/config/schema/target.ts';
import { ignoring } from '../../shared/errors.ts';
import { MANAGED_POLICY_TAG } from '../../shared/targets/clusters/launch-request.ts';
import {
  accessTo,
  type Check,
  failed,
  named,
  type Patient,
  passed,
  targetsOf,
  type Verdict,
  warning,
} from './check.ts';

type Transient = TargetOf<'transient'>;

/** EMR's managed service policy reaches only the subnets, security groups and VPCs that carry its tag. */
export function networkChecks({ aws, definition }: Patient): Check[] {
  const targets = targetsOf(definition).filter((target) => target.kind === 'transient');
  // Of two checks with one name the last is run, and those under the stack's own service role are the stricter.
  return targets
    .toSorted((one, other) => Number(!one.serviceRole) - Number(!other.serviceRole))
    .flatMap((target) => checksOf(aws(EC2Client, accessTo(target)), target));
}

function checksOf(ec2: EC2Client, target: Transient): Check[] {
  const { subnet: subnets = [], securityGroups: { primary, core, service, additional = [] } = {} } = target;
  const check = (name: string, run: Check['run']): Check => ({ name: named(name, target), run });
  const groups = [primary, core, service, ...additional].filter((id) => id !== undefined);
  const [first] = subnets;

  const checks = [
    ...subnets.map((id) => check(`Subnet ${id}`, async () => judge(target, id, await subnetOf(ec2, id)))),
    ...groups.map((id) => check(`Security group ${id}`, async () => judge(target, id, await groupOf(ec2, id)))),
  ];
  // Without groups of the user's, EMR makes its own in the VPC.
  if (first && !primary) checks.push(check(`VPC of ${first}`, () => judgeVpc(ec2, target, first)));
  if (!first && !target.serviceRole) {
    const advice = `Name a subnet that is tagged ${MANAGED_POLICY_TAG}=true.`;
    checks.push(
      check('Subnet', async () => warning('None is named, so EMR picks one, which may lack its tag.', advice)),
    );
  }
  return checks;
}

async function subnetOf(ec2: EC2Client, id: string): Promise<Subnet | undefined> {
  const command = new DescribeSubnetsCommand({ SubnetIds: [id] });
  return (await ec2.send(command).catch(ignoring('InvalidSubnetID.NotFound')))?.Subnets?.[0];
}

async function groupOf(ec2: EC2Client, id: string): Promise<{ Tags?: Tag[] } | undefined> {
  const command = new DescribeSecurityGroupsCommand({ GroupIds: [id] });
  return (await ec2.send(command).catch(ignoring('InvalidGroup.NotFound')))?.SecurityGroups?.[0];
}

async function judgeVpc(ec2: EC2Client, target: Transient, subnet: string): Promise<Verdict> {
  const id = (await subnetOf(ec2, subnet))?.VpcId;
  if (!id) throw new Error('The subnet does not exist.');
  return judge(target, id, (await ec2.send(new DescribeVpcsCommand({ VpcIds: [id] }))).Vpcs?.[0]);
}

function judge({ serviceRole }: Transient, id: string, found: { Tags?: Tag[] } | undefined): Verdict {
  if (!found) return failed('It does not exist.', 'Correct its id in the definition, and check the Region.');
  const isTagged = found.Tags?.some(({ Key, Value }) => Key === MANAGED_POLICY_TAG && Value === 'true');
  if (isTagged) return passed("It has EMR's tag.");
  const lack = `It lacks the tag ${MANAGED_POLICY_TAG}=true`;
  const advice = `aws ec2 create-tags --resources ${id} --tags Key=${MANAGED_POLICY_TAG},Value=true`;
  return serviceRole
    ? warning(`${lack}, which ${serviceRole} needs if it uses AmazonEMRServicePolicy_v2.`, advice)
    : failed(`${lack}, so EMR cannot launch a cluster with it.`, advice);
}
