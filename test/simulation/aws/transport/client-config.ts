import { HOME } from '../place.ts';
import { currentScope, type Scope } from '../time/scope.ts';
import { RequestHandler, type SdkRequest, type SigningConfig, stamp } from './request-handler.ts';
import { installShortcut } from './shortcut.ts';

interface RetryExtension {
  retryStrategy(): () => Promise<object>;
  setRetryStrategy(provider: () => Promise<object>): void;
}

// The SDK's strategy keeps a bucket of retry tokens for the client's life, which would carry one seed into the next.
// Each call gets a child of the untouched strategy, and spends from that.
const freshRetryTokens = {
  configure(extension: RetryExtension) {
    const strategy = extension.retryStrategy();
    extension.setRetryStrategy(async () => Object.create(await strategy()));
  },
};

const unsigned = {
  schemeId: 'aws.auth#sigv4',
  identityProvider: (providers: { getIdentityProvider(id: string): unknown }) =>
    providers.getIdentityProvider('aws.auth#sigv4'),
  signer: {
    sign: (request: SdkRequest, identity: { accessKeyId: string }, { config }: { config: SigningConfig }) =>
      stamp(request, identity, config),
  },
};

// A setting left out here would be looked up in ~/.aws: real input and output, which virtual time does not wait for.
const settings = {
  defaultsMode: 'legacy',
  retryMode: 'standard',
  maxAttempts: 3,
  useDualstackEndpoint: false,
  useFipsEndpoint: false,
  useGlobalEndpoint: false,
  useArnRegion: false,
  forcePathStyle: true,
  accountIdEndpointMode: 'disabled',
  authSchemePreference: [],
  sigv4aSigningRegionSet: [],
  disableS3ExpressSessionAuth: true,
  disableClockSkewCorrection: true,
  requestChecksumCalculation: 'WHEN_SUPPORTED',
  responseChecksumValidation: 'WHEN_SUPPORTED',
  endpointDiscoveryEnabledProvider: async () => false,
  userAgentAppId: async () => undefined,
  defaultUserAgentProvider: async () => [],
};

installShortcut();

/** Spread into the configuration of any SDK client. The client can then be kept across invocations and worlds. */
export const clientConfig: { region: string } = {
  region: HOME.region,
  ...{
    ...settings,
    endpoint: 'http://127.0.0.1:9',
    credentials: { accessKeyId: 'simulated', secretAccessKey: 'simulated' },
    requestHandler: new RequestHandler(),
    httpAuthSchemes: [unsigned],
    extensions: [freshRetryTokens],
  },
};

// The SDK would keep a session for the client's life and share a pending one among callers, one of which may crash.
function perInvocation(provide: () => Promise<object>) {
  const sessions = new WeakMap<Scope, object>();
  const provider = async () => {
    const scope = currentScope();
    const session = (scope && sessions.get(scope)) ?? (await provide());
    if (scope) sessions.set(scope, session);
    return session;
  };
  return Object.assign(provider, { memoized: true });
}

interface OwnConfig {
  credentials?: unknown;
  requestHandler?: { requestTimeout?: number; throwOnRequestTimeout?: boolean };
}

/** Points a configuration that was written for AWS at the simulation, keeping its time-out and its credentials. */
export function simulated<Config extends object>(config: Config & OwnConfig): Config {
  const { credentials, requestHandler } = config;
  // Without the flag, the SDK only logs that a request is late.
  const timeout = requestHandler?.throwOnRequestTimeout ? requestHandler.requestTimeout : undefined;
  return {
    ...clientConfig,
    ...config,
    requestHandler: new RequestHandler(timeout),
    ...(typeof credentials === 'function' && { credentials: perInvocation(() => credentials()) }),
  };
}
