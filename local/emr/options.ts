import { drawUnverified, type Unverified } from './unverified.ts';

/** Milliseconds that each transition takes. */
const DELAYS = {
  applicationCreate: 100,
  applicationStart: 300,
  /** Long enough for a run to meet a STOPPING application, as it can on AWS. */
  applicationStop: 3_000,
  /** Spent in each of SUBMITTED, PENDING and SCHEDULED. */
  jobRunLaunch: 100,
  jobRunCancel: 200,
  jobRunRetry: 300,
  clusterStart: 300,
  clusterBootstrap: 200,
  clusterTerminate: 300,
  stepStart: 100,
  stepCancel: 200,
  /** Spent in each of a Service Catalog record's active states, beside the time that its cluster takes. */
  record: 200,
};

export interface StandInOptions {
  region?: string;
  account?: string;
  delays?: Partial<typeof DELAYS>;
  /** Whether AWS's default request rates are enforced. On unless false. */
  quotas?: boolean;
  /** Listings omit whatever is younger than this many milliseconds. */
  listingLag?: number;
  unverified?: Partial<Unverified>;
}

export interface Settings extends Required<StandInOptions> {
  delays: typeof DELAYS;
  unverified: Unverified;
}

export function settingsFrom(options: StandInOptions): Settings {
  return {
    region: options.region ?? 'us-east-1',
    account: options.account ?? '000000000000',
    delays: { ...DELAYS, ...options.delays },
    quotas: options.quotas ?? true,
    listingLag: options.listingLag ?? 0,
    unverified: { ...drawUnverified(() => 0), ...options.unverified },
  };
}
