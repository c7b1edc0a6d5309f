import type { Clusters } from '../clusters/clusters.ts';
import { ApiError } from '../wire/api-error.ts';
import { Tokens } from '../wire/tokens.ts';
import type { World } from '../world.ts';
import {
  DEFAULT_PRODUCT,
  invalidParameters,
  type Product,
  type ProductDefinition,
  productFrom,
  select,
} from './product.ts';
import { type Choice, ProvisionedProduct } from './provisioned-product.ts';
import type { CatalogRecord } from './record.ts';
import type { ProvisionProduct, TerminateProvisionedProduct } from './requests.ts';

const TOKEN_REFUSALS = {
  conflict: (message: string) => new ApiError('DuplicateResourceException', message),
  invalid: invalidParameters,
};

/** One account's Service Catalog. */
export class Catalog {
  readonly provisionedProducts: ProvisionedProduct[] = [];
  /** The errors with which the next provisionings fail before they make a cluster. */
  readonly failures: string[] = [];
  readonly #products = new Map<string, Product>();
  readonly #records = new Map<string, CatalogRecord>();
  readonly #world: World;
  readonly #clusters: Clusters;
  readonly #provisionTokens: Tokens<CatalogRecord>;
  readonly #terminateTokens: Tokens<CatalogRecord>;

  constructor(world: World, clusters: Clusters) {
    this.#world = world;
    this.#clusters = clusters;
    this.#provisionTokens = new Tokens(world, TOKEN_REFUSALS);
    this.#terminateTokens = new Tokens(world, TOKEN_REFUSALS);
    this.addProduct(DEFAULT_PRODUCT);
  }

  addProduct(definition: ProductDefinition): void {
    this.#products.set(definition.id, productFrom(definition));
  }

  product(id?: string, name?: string): Product {
    return select('product', this.#products.values(), id, name);
  }

  provisioned(id?: string, name?: string): ProvisionedProduct {
    return select('provisioned product', this.#existing(), id, name);
  }

  record(id: string): CatalogRecord {
    const record = this.#records.get(id);
    if (!record) throw new ApiError('ResourceNotFoundException', `The record ${id} was not found.`);
    return record;
  }

  provision(request: ProvisionProduct): CatalogRecord {
    return this.#provisionTokens.once(request.ProvisionToken, request, () => {
      const choice = this.#choose(request);
      if (this.#existing().some(({ name }) => name === request.ProvisionedProductName)) {
        const message = `A stack named ${request.ProvisionedProductName} already exists.`;
        throw new ApiError(this.#world.settings.unverified.takenProvisionedName, message);
      }
      const provisioned = new ProvisionedProduct(this.#world, this.#clusters, request, choice, this.failures.shift());
      this.provisionedProducts.push(provisioned);
      return this.#keep(provisioned.provisioning);
    });
  }

  terminate(request: TerminateProvisionedProduct): CatalogRecord {
    const provisioned = this.provisioned(request.ProvisionedProductId, request.ProvisionedProductName);
    return this.#terminateTokens.once(request.TerminateToken, request, () =>
      this.#keep(provisioned.terminate(request)),
    );
  }

  #choose(request: ProvisionProduct): Choice {
    const { PathId, PathName } = request;
    const product = this.product(request.ProductId, request.ProductName);
    const version = select(
      'provisioning artifact',
      product.versions,
      request.ProvisioningArtifactId,
      request.ProvisioningArtifactName,
    );
    const onlyPath = product.launchPaths.length === 1 && !PathId && !PathName ? product.launchPaths[0] : undefined;
    return { product, version, path: onlyPath ?? select('launch path', product.launchPaths, PathId, PathName) };
  }

  #existing(): ProvisionedProduct[] {
    return this.provisionedProducts.filter(({ state }) => state !== 'TERMINATED');
  }

  #keep(record: CatalogRecord): CatalogRecord {
    this.#records.set(record.id, record);
    return record;
  }
}
