import { z } from 'zod';
import { catalog } from './targets/catalog.ts';
import { cluster } from './targets/cluster.ts';
import { serverless } from './targets/serverless.ts';
import { type fleet, type secret, transient } from './targets/transient.ts';
import { keysByKind, withKindInAnyCase } from './values.ts';

const KINDS = [serverless, cluster, transient, catalog] as const;

export const TARGET_KEYS = keysByKind(KINDS);
export const target = withKindInAnyCase(z.discriminatedUnion('kind', KINDS));

export type Target = z.output<typeof target>;
export type TargetOf<Kind extends Target['kind']> = Extract<Target, { kind: Kind }>;
export type SecretReference = z.output<typeof secret>;
export type Fleet = z.output<typeof fleet>;
