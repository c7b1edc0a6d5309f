import { GetCallerIdentityCommand, STSClient } from '@aws-sdk/client-sts';
import type { Definition } from '../../shared/config/schema/definition.ts';
import type { Account } from '../account/connect.ts';
import { explain } from '../failure.ts';
import { borrowedChecks } from './borrowed.ts';
import { bucketChecks } from './bucket.ts';
import { type Finding, failed, passed, runChecks, unchecked } from './check.ts';
import { networkChecks } from './network.ts';
import { roleChecks } from './roles.ts';
import { stackChecks } from './stack.ts';
import { vCpuChecks } from './vcpus.ts';

const OF_THE_DEFINITION = [bucketChecks, roleChecks, networkChecks, borrowedChecks, vCpuChecks];

/** Every check that needs AWS. They only read. */
export async function examineAccount(
  connect: () => Promise<Account>,
  stackName: string,
  definition: Definition | undefined,
): Promise<Finding[]> {
  try {
    const account = await connect();
    const { Arn, Account: accountId = '' } = await account.aws(STSClient).send(new GetCallerIdentityCommand());
    const further = definition
      ? OF_THE_DEFINITION.flatMap((checks) => checks({ ...account, accountId, definition }))
      : [];
    return [
      { name: 'Credentials', ...passed(`${Arn}, in ${account.region}.`) },
      ...(await runChecks([...stackChecks(account, stackName), ...further])),
    ];
  } catch (error) {
    const { message, advice } = explain(error);
    return [
      { name: 'Credentials', ...failed(message, advice) },
      { name: 'The account', ...unchecked('Nothing in it can be checked without them.') },
    ];
  }
}
