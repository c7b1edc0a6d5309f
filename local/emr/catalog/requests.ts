import { z } from 'zod';

const Id = z.string().regex(/^[\w-]{1,100}$/);
const Token = z.string().regex(/^[a-zA-Z0-9][\w-]{0,127}$/);
const Name = z.string().regex(/^[a-zA-Z0-9][\w.-]{0,127}$/);
const tagText = (max: number): z.ZodString =>
  z
    .string()
    .max(max)
    .regex(/^[\p{L}\p{Z}\p{N}_.:/=+@-]+$/u);
const Paged = z.object({ PageSize: z.int().min(0).max(20).optional(), PageToken: z.string().max(2024).optional() });
export type Paged = z.infer<typeof Paged>;

export const ProvisionProduct = z.looseObject({
  ProductId: Id.optional(),
  ProductName: z.string().optional(),
  ProvisioningArtifactId: Id.optional(),
  ProvisioningArtifactName: z.string().optional(),
  PathId: Id.optional(),
  PathName: z.string().optional(),
  ProvisionedProductName: Name,
  ProvisioningParameters: z
    .array(z.object({ Key: z.string().min(1).max(1000), Value: z.string().max(4096).optional() }))
    .default([]),
  Tags: z
    .array(z.object({ Key: tagText(128), Value: tagText(256) }))
    .max(50)
    .default([]),
  ProvisionToken: Token,
});
export type ProvisionProduct = z.infer<typeof ProvisionProduct>;

export const ByIdOrName = z.object({ Id: Id.optional(), Name: z.string().optional() });
export const DescribeRecord = Paged.extend({ Id });
export const ListLaunchPaths = Paged.extend({ ProductId: Id });

const OfProvisionedProduct = z.object({ ProvisionedProductId: Id.optional(), ProvisionedProductName: Name.optional() });

export const GetProvisionedProductOutputs = OfProvisionedProduct.extend({
  ...Paged.shape,
  OutputKeys: z.array(z.string()).max(60).default([]),
});

export const TerminateProvisionedProduct = OfProvisionedProduct.extend({
  TerminateToken: Token,
  IgnoreErrors: z.boolean().optional(),
  RetainPhysicalResources: z.boolean().optional(),
});
export type TerminateProvisionedProduct = z.infer<typeof TerminateProvisionedProduct>;
