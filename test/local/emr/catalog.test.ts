import type { ProvisionProductInput, RecordDetail } from '@aws-sdk/client-service-catalog';
import { describe, expect, it } from 'vitest';
import { Account, statesOf } from './account.ts';

const ProvisionedProductName = 'run-1';

async function provision(aws: Account, request: Partial<ProvisionProductInput> = {}): Promise<string | undefined> {
  const defaults = { ProductId: 'prod-localemr', ProvisioningArtifactName: 'v1', ProvisionedProductName };
  return (await aws.catalog.provisionProduct({ ...defaults, ...request })).RecordDetail?.RecordId;
}

async function terminate(aws: Account, RetainPhysicalResources?: boolean): Promise<string | undefined> {
  const reply = await aws.catalog.terminateProvisionedProduct({ ProvisionedProductName, RetainPhysicalResources });
  return reply.RecordDetail?.RecordId;
}

async function settled(aws: Account, Id: string | undefined): Promise<RecordDetail | undefined> {
  await aws.clock.advance();
  return (await aws.catalog.describeRecord({ Id })).RecordDetail;
}

describe('a provisioned product', () => {
  it('makes a cluster with its tags and outputs the id', async () => {
    const aws = new Account();
    const Id = await provision(aws, { Tags: [{ Key: 'run', Value: '1' }] });
    expect((await settled(aws, Id))?.Status).toBe('SUCCEEDED');
    const [cluster] = aws.standIn.clusters();
    expect(cluster).toMatchObject({ state: 'WAITING', tags: { run: '1' } });
    expect((await aws.catalog.describeRecord({ Id })).RecordOutputs).toEqual([
      { OutputKey: 'ClusterId', OutputValue: cluster?.id },
    ]);
    const { ProvisionedProductDetail } = await aws.catalog.describeProvisionedProduct({ Name: ProvisionedProductName });
    expect(ProvisionedProductDetail).toMatchObject({ Status: 'AVAILABLE', LastProvisioningRecordId: Id });
  });

  it.each([
    [0, ['CREATE_IN_PROGRESS', 'CREATE_COMPLETE']],
    [1, ['CREATE_IN_PROGRESS', 'ROLLBACK_IN_PROGRESS', 'ROLLBACK_COMPLETE']],
  ])('is a stack named for it, whose changes are events, with %i failures', async (failures, statuses) => {
    const aws = new Account();
    aws.standIn.failNextProvisionings(failures);
    const id = (await settled(aws, await provision(aws)))?.ProvisionedProductId;
    await settled(aws, await terminate(aws));
    expect(aws.events.filter(({ source }) => source === 'aws.cloudformation')).toMatchObject(
      [...statuses, 'DELETE_IN_PROGRESS', 'DELETE_COMPLETE'].map((status) => ({
        detailType: 'CloudFormation Stack Status Change',
        detail: { 'stack-id': expect.stringContaining(`:stack/SC-000000000000-${id}/`), 'status-details': { status } },
      })),
    );
  });

  it('pages its outputs, and gives them by key', async () => {
    const aws = new Account();
    const extraOutputs = Object.fromEntries(Array.from({ length: 20 }, (_, index) => [`Extra${index}`, 'x']));
    aws.standIn.addProduct({ id: 'prod-big', name: 'big', outputKey: 'Emr', extraOutputs });
    const Id = await provision(aws, { ProductId: undefined, ProductName: 'big' });
    await aws.clock.advance();
    const { NextPageToken: PageToken } = await aws.catalog.describeRecord({ Id });
    expect((await aws.catalog.describeRecord({ Id, PageToken })).RecordOutputs).toMatchObject([{ OutputKey: 'Emr' }]);
    const { Outputs } = await aws.catalog.getProvisionedProductOutputs({ ProvisionedProductName, OutputKeys: ['Emr'] });
    expect(Outputs).toMatchObject([{ OutputValue: aws.standIn.clusters()[0]?.id }]);
  });

  it('needs a launch path when there are several', async () => {
    const aws = new Account();
    const ProductId = 'prod-two';
    aws.standIn.addProduct({ id: ProductId, name: 'two', launchPaths: ['a', 'b'] });
    await expect(provision(aws, { ProductId })).rejects.toMatchObject({ name: 'InvalidParametersException' });
    const { LaunchPathSummaries: paths } = await aws.catalog.listLaunchPaths({ ProductId });
    expect((await aws.catalog.describeProduct({ Name: 'two' })).LaunchPaths).toEqual(paths);
    expect((await settled(aws, await provision(aws, { ProductId, PathName: 'b' })))?.PathId).toBe(paths?.[1]?.Id);
  });

  it.each<[string, Partial<ProvisionProductInput>]>([
    ['InvalidParametersException', { ProductName: 'emr-cluster' }],
    ['ResourceNotFoundException', { ProvisioningArtifactName: 'v9' }],
    ['ValidationException', { ProvisionToken: 'a.b' }],
    ['ValidationException', { Tags: [{ Key: 'empty', Value: '' }] }],
  ])('is refused with %s for %j', async (name, request) => {
    await expect(provision(new Account(), request)).rejects.toMatchObject({ name });
  });

  it.each(['InvalidParametersException', 'DuplicateResourceException'] as const)(
    'is adopted by its token, and its name can be refused with %s',
    async (name) => {
      const aws = new Account({ unverified: { takenProvisionedName: name } });
      const first = await provision(aws, { ProvisionToken: 'a' });
      expect(await provision(aws, { ProvisionToken: 'a' })).toBe(first);
      await expect(provision(aws, { ProvisionToken: 'b' })).rejects.toMatchObject({ name });
    },
  );

  it('takes its cluster with it when terminated, and is then not found', async () => {
    const aws = new Account();
    await settled(aws, await provision(aws));
    expect((await settled(aws, await terminate(aws)))?.Status).toBe('SUCCEEDED');
    expect(aws.standIn.clusters()[0]?.state).toBe('TERMINATED');
    await expect(terminate(aws)).rejects.toMatchObject({ name: 'ResourceNotFoundException' });
  });

  it('leaves its cluster running when told to retain it', async () => {
    const aws = new Account();
    await settled(aws, await provision(aws));
    expect((await settled(aws, await terminate(aws, true)))?.Status).toBe('SUCCEEDED');
    expect(aws.standIn.clusters()[0]?.state).toBe('WAITING');
  });

  it.each<[string, (aws: Account) => void]>([
    ['No such subnet', ({ standIn }) => standIn.failNextProvisionings(1, 'No such subnet')],
    ['timed out', ({ standIn }) => standIn.failNextClusters(1, 'bootstrap-timeout')],
  ])('that fails with "%s" stays in ERROR until it is terminated', async (text, arrange) => {
    const aws = new Account();
    arrange(aws);
    const record = await settled(aws, await provision(aws));
    expect(record).toMatchObject({ Status: 'FAILED', RecordErrors: [{ Description: expect.stringContaining(text) }] });
    await settled(aws, await terminate(aws));
    expect(statesOf(aws.standIn.provisionedProducts()[0])).toEqual([
      'UNDER_CHANGE',
      'ERROR',
      'UNDER_CHANGE',
      'TERMINATED',
    ]);
  });

  it.each([
    ['ResourceInUseException', 'ResourceInUseException', 'WAITING'],
    ['failed-record', 'FAILED', 'WAITING'],
    ['accepted', 'SUCCEEDED', 'TERMINATED'],
  ] as const)(
    'can meet a termination while provisioning with %s',
    async (terminateWhileUnderChange, answer, cluster) => {
      const aws = new Account({ unverified: { terminateWhileUnderChange } });
      await provision(aws);
      await aws.clock.advance(300);
      const outcome = await terminate(aws).then(
        async (Id) => (await settled(aws, Id))?.Status,
        ({ name }) => name,
      );
      await aws.clock.advance();
      expect([outcome, aws.standIn.clusters()[0]?.state]).toEqual([answer, cluster]);
    },
  );
});
