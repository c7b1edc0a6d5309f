import { epochSeconds } from '../wire/http.ts';
import { type Operation, operation } from '../wire/operation.ts';
import { type Page, page } from '../wire/paging.ts';
import type { World } from '../world.ts';
import type { Catalog } from './catalog.ts';
import type { Named } from './product.ts';
import type { ProvisionedProduct } from './provisioned-product.ts';
import type { CatalogRecord } from './record.ts';
import * as requests from './requests.ts';

export function catalogOperations(world: World, catalog: Catalog): Record<string, Operation> {
  return {
    DescribeProduct: operation(requests.ByIdOrName, ({ Id, Name }) => {
      const { id, name, versions, launchPaths } = catalog.product(Id, Name);
      return {
        ProductViewSummary: {
          ProductId: id,
          Name: name,
          Type: 'CLOUD_FORMATION_TEMPLATE',
          HasDefaultPath: launchPaths.length === 1,
        },
        ProvisioningArtifacts: versions.map((version) => ({ ...idAndName(version), Guidance: 'DEFAULT' })),
        LaunchPaths: launchPaths.map(idAndName),
      };
    }),
    ListLaunchPaths: operation(requests.ListLaunchPaths, (request) => {
      const { items, next } = pageOf(catalog.product(request.ProductId).launchPaths, request);
      return { LaunchPathSummaries: items.map(idAndName), NextPageToken: next };
    }),
    ProvisionProduct: operation(requests.ProvisionProduct, (request) => ({
      RecordDetail: recordDetail(catalog.provision(request)),
    })),
    TerminateProvisionedProduct: operation(requests.TerminateProvisionedProduct, (request) => ({
      RecordDetail: recordDetail(catalog.terminate(request)),
    })),
    DescribeRecord: operation(requests.DescribeRecord, (request) => {
      const record = catalog.record(request.Id);
      const { items, next } = pageOf(record.type === 'PROVISION_PRODUCT' ? record.provisioned.outputs : [], request);
      return { RecordDetail: recordDetail(record), RecordOutputs: items, NextPageToken: next };
    }),
    DescribeProvisionedProduct: operation(requests.ByIdOrName, ({ Id, Name }) => ({
      ProvisionedProductDetail: provisionedDetail(world, catalog.provisioned(Id, Name)),
    })),
    GetProvisionedProductOutputs: operation(requests.GetProvisionedProductOutputs, (request) => {
      const { outputs } = catalog.provisioned(request.ProvisionedProductId, request.ProvisionedProductName);
      const wanted = outputs.filter(
        ({ OutputKey }) => request.OutputKeys.length === 0 || request.OutputKeys.includes(OutputKey),
      );
      const { items, next } = pageOf(wanted, request);
      return { Outputs: items, NextPageToken: next };
    }),
  };
}

function pageOf<Item>(items: Item[], { PageToken, PageSize }: requests.Paged): Page<Item> {
  return page(items, (_, index) => index, PageToken, PageSize || 20);
}

function idAndName({ id, name }: Named): object {
  return { Id: id, Name: name };
}

function recordDetail(record: CatalogRecord): object {
  const { id, name, choice, request } = record.provisioned;
  return {
    RecordId: record.id,
    RecordType: record.type,
    Status: record.state,
    CreatedTime: epochSeconds(record.createdAt),
    UpdatedTime: epochSeconds(record.updatedAt),
    ProvisionedProductId: id,
    ProvisionedProductName: name,
    ProvisionedProductType: 'CFN_STACK',
    ProductId: choice.product.id,
    ProvisioningArtifactId: choice.version.id,
    PathId: choice.path.id,
    RecordErrors: record.error === undefined ? [] : [{ Code: 'Error', Description: record.error }],
    RecordTags: request.Tags,
  };
}

function provisionedDetail(world: World, provisioned: ProvisionedProduct): object {
  const { id, name, choice, provisioning, lastRecord } = provisioned;
  return {
    ...idAndName(provisioned),
    Arn: world.arn('servicecatalog', `stack/${name}/${id}`),
    Type: 'CFN_STACK',
    Status: provisioned.state,
    StatusMessage: lastRecord.error,
    CreatedTime: epochSeconds(provisioned.createdAt),
    IdempotencyToken: provisioned.token,
    LastRecordId: lastRecord.id,
    // The API counts a termination as a provisioning request too.
    LastProvisioningRecordId: lastRecord.id,
    LastSuccessfulProvisioningRecordId: provisioning.is('SUCCEEDED') ? provisioning.id : undefined,
    ProductId: choice.product.id,
    ProvisioningArtifactId: choice.version.id,
  };
}
