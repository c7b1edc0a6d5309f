import {
  DescribeProvisionedProductCommand,
  DescribeRecordCommand,
  type ProvisionedProductDetail,
  ProvisionProductCommand,
  type ProvisionProductInput,
  type RecordDetail,
  ServiceCatalogClient,
  TerminateProvisionedProductCommand,
} from '@aws-sdk/client-service-catalog';
import { ignoring } from '../errors.ts';
import type { Access } from './connect.ts';
import { present } from './present.ts';
import { NO_RESEND, type Remote } from './remote.ts';

export interface ProvisioningRecord {
  detail: RecordDetail;
  outputs: Map<string, string>;
}

export class ServiceCatalog {
  readonly #remote: Remote;
  readonly #client: ServiceCatalogClient;
  readonly #creator: ServiceCatalogClient;

  constructor(remote: Remote, access: Access) {
    this.#remote = remote;
    this.#client = remote.client(ServiceCatalogClient, access);
    this.#creator = remote.client(ServiceCatalogClient, { ...access, ...NO_RESEND });
  }

  async provision(request: ProvisionProductInput): Promise<string> {
    const { RecordDetail } = await this.#remote.call('ProvisionProduct', `${request.ProvisionedProductName}`, () =>
      this.#creator.send(new ProvisionProductCommand(request)),
    );
    return present(RecordDetail?.ProvisionedProductId, 'ProvisionedProductId');
  }

  async product(which: { Id: string } | { Name: string }): Promise<ProvisionedProductDetail | undefined> {
    const command = new DescribeProvisionedProductCommand(which);
    const reply = await this.#remote
      .call('DescribeProvisionedProduct', Object.values(which).join(), () => this.#client.send(command))
      .catch(ignoring('ResourceNotFoundException'));
    return reply?.ProvisionedProductDetail;
  }

  async record(Id: string): Promise<ProvisioningRecord> {
    const outputs = new Map<string, string>();
    let PageToken: string | undefined;
    for (;;) {
      const command = new DescribeRecordCommand({ Id, PageToken });
      const page = await this.#remote.call('DescribeRecord', Id, () => this.#client.send(command));
      for (const { OutputKey = '', OutputValue = '' } of page.RecordOutputs ?? []) outputs.set(OutputKey, OutputValue);
      PageToken = page.NextPageToken;
      if (!PageToken) return { detail: present(page.RecordDetail, 'RecordDetail'), outputs };
    }
  }

  async terminate(ProvisionedProductId: string, TerminateToken: string): Promise<void> {
    const command = new TerminateProvisionedProductCommand({ ProvisionedProductId, TerminateToken });
    await this.#remote
      .call('TerminateProvisionedProduct', ProvisionedProductId, () => this.#client.send(command))
      .catch(ignoring('ResourceNotFoundException'));
  }
}
