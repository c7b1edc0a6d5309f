import type { Hooks } from '../hooks.ts';
import { arnOf } from '../place.ts';
import type { EventLoop } from '../time/event-loop.ts';
import { Scope } from '../time/scope.ts';

export interface FunctionSpec {
  name: string;
  /** The template's `Handler`, such as `functions/poll.handler`. */
  handler?: string;
  logicalId?: string;
  role?: string | undefined;
  timeoutSeconds: number;
  environment: Record<string, string>;
  /** For asynchronous invocations. By default 2 retries, 6 hours and no destination. */
  retries?: number | undefined;
  maxEventAgeSeconds?: number | undefined;
  onFailure?: string | undefined;
}

// biome-ignore lint/suspicious/noExplicitAny: each handler declares its own event and context
export type Handler = (event: any, context: any) => unknown;

/** `byService` marks Lambda's own errors, as against the function's. */
export type Result = { payload: string } | { error: string; message: string; byService?: true };

export interface Invocation {
  id: number;
  name: string;
  event: unknown;
  start: number;
  end?: number;
  result?: Result;
}

const THROTTLED: Result = { error: 'Lambda.TooManyRequestsException', message: 'Rate Exceeded.', byService: true };
const FAILED: Result = { error: 'Lambda.ServiceException', message: 'An internal error occurred.', byService: true };

const DEACTIVATED: Result = {
  error: 'Lambda.ResourceNotReadyException',
  message: 'The function is inactive and its VPC connection is no longer available.',
  byService: true,
};

function resultOf(thrown: unknown): Result {
  if (thrown instanceof Error) return { error: thrown.name, message: thrown.message };
  return { error: typeof thrown, message: String(thrown) };
}

export class Functions {
  readonly invocations: Invocation[] = [];
  readonly #registered = new Map<string, { spec: FunctionSpec; handler: Handler }>();
  readonly #inactive = new Map<string, { waking: number; error: string; activeAt?: number }>();
  readonly #loop: EventLoop;
  readonly #hooks: Hooks;

  constructor(loop: EventLoop, hooks: Hooks) {
    this.#loop = loop;
    this.#hooks = hooks;
  }

  /** Replaces a function of the same name. Invocations in flight finish on the old code. */
  register(spec: FunctionSpec, handler: Handler): void {
    this.#registered.set(spec.name, { spec, handler });
  }

  remove(name: string): void {
    this.#registered.delete(name);
  }

  /** As Lambda does to an idle function. The next invocation fails and starts to wake it; others fail with `error`. */
  deactivate(name: string, waking: number, error = 'Lambda.ResourceConflictException'): void {
    this.#inactive.set(name, { waking, error });
  }

  spec(name: string): FunctionSpec | undefined {
    return this.#registered.get(name)?.spec;
  }

  /** Never rejects. `payload` is JSON. */
  async invoke(name: string, payload: string, asynchronous = false): Promise<Result> {
    await this.#loop.sleep(this.#loop.between(5, 30));
    const found = this.#registered.get(name);
    if (!found) return { error: 'Lambda.ResourceNotFoundException', message: `Function not found: ${name}` };
    const refusal = this.#refusalWhileInactive(name);
    if (refusal) return refusal;
    try {
      const event = JSON.parse(payload);
      const fault = this.#hooks.invokeFault?.({ name, event, asynchronous });
      if (fault === 'throttle') return THROTTLED;
      if (fault === 'fail') return FAILED;
      const result = await this.#run(found.spec, found.handler, event);
      return fault === 'fail-after' ? FAILED : result;
    } catch (error) {
      this.#loop.fail(error);
      return FAILED;
    }
  }

  #refusalWhileInactive(name: string): Result | undefined {
    const state = this.#inactive.get(name);
    if (!state) return undefined;
    const now = this.#loop.now();
    if (state.activeAt === undefined) {
      state.activeAt = now + state.waking;
      return DEACTIVATED;
    }
    return now < state.activeAt
      ? { error: state.error, message: 'The function is Pending.', byService: true }
      : undefined;
  }

  #run({ name, role, timeoutSeconds, environment }: FunctionSpec, handler: Handler, event: unknown): Promise<Result> {
    const loop = this.#loop;
    const invocation: Invocation = { id: this.invocations.length + 1, name, event, start: loop.now() };
    this.invocations.push(invocation);
    const context = {
      functionName: name,
      functionVersion: '$LATEST',
      invokedFunctionArn: arnOf('lambda', `function:${name}`),
      awsRequestId: `invocation-${invocation.id}`,
      getRemainingTimeInMillis: () => invocation.start + timeoutSeconds * 1000 - loop.now(),
      ...this.#hooks.context?.({ name, environment }),
    };

    return new Promise((resolve) => {
      // Lambda also freezes a function that has returned, so work that it did not await goes no further.
      const finish = (result: Result) => {
        if (scope.ended) return;
        scope.end();
        invocation.end = loop.now();
        invocation.result = result;
        resolve(result);
      };
      const crash = () => finish({ error: 'Lambda.Unknown', message: 'Runtime exited with error: signal: killed' });
      const scope = new Scope(loop, { name, invocation: invocation.id, role, crash }, timeoutSeconds * 1000);
      scope.after(timeoutSeconds * 1000, () =>
        finish({ error: 'Sandbox.Timedout', message: `Task timed out after ${timeoutSeconds}.00 seconds` }),
      );
      scope
        .enter(async () => ({ payload: JSON.stringify(await handler(event, context)) ?? 'null' }))
        .then(finish, (thrown) => finish(resultOf(thrown)));
    });
  }
}
