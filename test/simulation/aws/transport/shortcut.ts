import { STSClient } from '@aws-sdk/client-sts';
import { RequestHandler, type SdkRequest, type SigningConfig, stamp } from './request-handler.ts';

type Handler = (args: { input: unknown; request: SdkRequest }) => Promise<{ output?: unknown; response: unknown }>;
type Middleware = (next: Handler, context: object) => Handler;

interface Client {
  config: SigningConfig & { requestHandler: unknown; credentials(): Promise<{ accessKeyId: string }> };
  middlewareStack: { applyToStack(stack: object): void };
  send(command: Command, options?: { abortSignal?: AbortSignal }): Promise<unknown>;
}

interface Command {
  input: unknown;
  schema: unknown;
}

const KEPT = ['serializerMiddleware', 'retryMiddleware', 'deserializerMiddleware'];

// They add headers that nothing here reads, or choose an endpoint and a signer that are already known.
const SKIPPED = new Set([
  'getUserAgentMiddleware',
  'contentLengthMiddleware',
  'hostHeaderMiddleware',
  'loggerMiddleware',
  'recursionDetectionMiddleware',
  'httpAuthSchemeMiddleware',
  'httpSigningMiddleware',
]);

// Their commands bring middleware of their own: bucket addressing, checksums, message digests.
const FULL_STACK = new Set(['s3', 'sqs']);

/** The client's own serialiser, retry loop and deserialiser, or null if it has middleware that may matter. */
function essentialsOf({ config, middlewareStack }: Client): Middleware[] | null {
  const found = new Map<string | undefined, Middleware>();
  const add = (middleware: Middleware, { name }: { name?: string }) => {
    if (!name || !SKIPPED.has(name)) found.set(name, middleware);
  };
  middlewareStack.applyToStack({ add, addRelativeTo: add });
  const kept = KEPT.flatMap((name) => found.get(name) ?? []);
  const plain = kept.length === KEPT.length && found.size === KEPT.length;
  return plain && !FULL_STACK.has(config.defaultSigningName) ? kept : null;
}

/** The SDK copies, sorts and resolves its whole middleware stack for each call, which costs more than the call. */
export function installShortcut(): void {
  const prototype: Client = Object.getPrototypeOf(STSClient.prototype);
  const { send } = prototype;
  const essentials = new WeakMap<Client, Middleware[] | null>();

  prototype.send = function (command, ...rest) {
    const { config } = this;
    const { requestHandler } = config;
    if (!(requestHandler instanceof RequestHandler)) return send.call(this, command, ...rest);
    if (!essentials.has(this)) essentials.set(this, essentialsOf(this));
    const chain = essentials.get(this);
    if (!chain) return send.call(this, command, ...rest);

    const [options] = rest;
    const context = { __smithy_context: { operationSchema: command.schema, abortSignal: options?.abortSignal } };
    const transmit: Handler = async ({ request }) =>
      requestHandler.handle(await stamp(request, await config.credentials(), config), options);
    const handler = chain.reduceRight((next, middleware) => middleware(next, context), transmit);
    return handler({ input: command.input } as Parameters<Handler>[0]).then(({ output }) => output);
  };
}
