import { ProvisionProductCommand, ServiceCatalogClient } from '@aws-sdk/client-service-catalog';
import { describe, expect, it } from 'vitest';
import { UNVERIFIED } from '../../local/emr/index.ts';
import { HOUR, MINUTE } from '../simulation/simulate.ts';
import { deployedOn, jobsOf, leftRunning, statusesOf } from './scenario.ts';
import { send } from './strangers.ts';

async function withProduct(target, product = {}, options = {}) {
  const aws = await deployedOn('catalog', { target: { product: 'prod-spark', ...target } }, options);
  aws.emr.addProduct({ id: 'prod-spark', name: 'Spark cluster', ...product });
  return aws;
}

describe('a Service Catalog product', () => {
  it.each(['prod-spark', 'Spark cluster'])(
    'is provisioned as %s, with its version, path and parameters',
    async (product) => {
      const target = { product, version: 'v2', launchPath: 'data', parameters: { Nodes: '4' } };
      const aws = await withProduct(target, { versions: ['v1', 'v2'], launchPaths: ['web', 'data'] });
      expect((await aws.run()).status).toBe('SUCCEEDED');
      expect(aws.emr.provisionedProducts()).toMatchObject([
        {
          choice: { product: { id: 'prod-spark' }, version: { name: 'v2' }, path: { name: 'data' } },
          request: { ProvisioningParameters: [{ Key: 'Nodes', Value: '4' }] },
        },
      ]);
      expect(await leftRunning(aws)).toEqual([]);
    },
  );

  it('that has no such version fails the run at once', async () => {
    const aws = await withProduct({ version: 'v9' });
    expect(await aws.run()).toMatchObject({ status: 'FAILED', attempts: 1, reason: expect.stringContaining('v9') });
  });

  it('gives the cluster id from the chosen output, on the second page too', async () => {
    const extraOutputs = Object.fromEntries(Array.from({ length: 25 }, (_, index) => [`Other${index}`, 'j-WRONG']));
    const aws = await withProduct({ output: 'Emr' }, { outputKey: 'Emr', extraOutputs });
    expect(await aws.run()).toMatchObject({ status: 'SUCCEEDED', clusterId: aws.emr.clusters()[0].id });
  });

  it('without that output fails the run with those it has, and is terminated', async () => {
    const aws = await withProduct({ keepWarm: '1h' }, { outputKey: 'Emr' });
    expect(await aws.run()).toMatchObject({ status: 'FAILED', reason: expect.stringMatching(/ClusterId.*Emr/) });
    expect(await leftRunning(aws)).toEqual([]);
  });

  it('whose provisioning fails ends the run with the reason, and is terminated', async () => {
    const aws = await withProduct({ keepWarm: '1h' });
    aws.emr.failNextProvisionings(10, 'Parameter Nodes must be a number');
    expect(await aws.run()).toMatchObject({ status: 'FAILED', reason: expect.stringContaining('must be a number') });
    expect(await leftRunning(aws)).toEqual([]);
  });

  it.each(UNVERIFIED.terminateWhileUnderChange)(
    'is terminated after a stop in mid-provisioning, when an early termination is %s',
    async (terminateWhileUnderChange) => {
      const aws = await withProduct({}, {}, { standIn: { unverified: { terminateWhileUnderChange } } });
      aws.upload('jars/ratings-1.jar');
      await aws.wait(MINUTE);
      aws.executions[0].interrupt();
      expect(statusesOf(await aws.finish())).toEqual(['CANCELLED']);
      expect(await leftRunning(aws)).toEqual([]);
      expect(jobsOf(aws)).toEqual([]);
    },
  );
});

describe('a product with a given name', () => {
  it('is provisioned again under it by a run that comes while it is being terminated', async () => {
    const aws = await withProduct({ name: 'nightly' });
    await aws.run();
    expect(await aws.run('jars/ratings-2.jar')).toMatchObject({ status: 'SUCCEEDED', attempts: 1 });
    expect(aws.emr.provisionedProducts().map(({ name }) => name)).toEqual(['nightly', 'nightly']);
    expect(await leftRunning(aws)).toEqual([]);
  });

  it('is shared by runs that overlap, and outlives the first', async () => {
    const aws = await withProduct({ name: 'nightly' });
    for (const number of [1, 2]) aws.upload(`jars/ratings-${number}.jar`);
    expect(statusesOf(await aws.finish())).toEqual(['SUCCEEDED', 'SUCCEEDED']);
    expect(aws.emr.provisionedProducts()).toHaveLength(1);
    expect(await leftRunning(aws)).toEqual([]);
  });

  describe.each(UNVERIFIED.takenProvisionedName)('that somebody else has taken (%s)', (takenProvisionedName) => {
    it.each([0, 1])('fails the run and is left alone, with %i replies lost', async (lost) => {
      const aws = await withProduct({ name: 'nightly' }, {}, { standIn: { unverified: { takenProvisionedName } } });
      const request = { ProductId: 'prod-spark', ProvisioningArtifactName: 'v1', ProvisionedProductName: 'nightly' };
      await send(aws, ServiceCatalogClient, new ProvisionProductCommand(request));
      aws.failing('ProvisionProduct', 'lose-reply', lost);
      expect(await aws.run()).toMatchObject({ status: 'FAILED', reason: expect.stringContaining('nightly') });
      await aws.wait(HOUR);
      expect(aws.emr.provisionedProducts()).toMatchObject([{ state: 'AVAILABLE' }]);
      expect(jobsOf(aws)).toEqual([]);
    });
  });
});
