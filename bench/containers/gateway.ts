import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import type { WireRequest } from '../../test/simulation/aws/wire/call.ts';
import type { Reply } from '../../test/simulation/aws/wire/reply.ts';

export interface Gateway {
  endpoint: string;
  close(): void;
}

/** Puts the simulated services on a loopback port. */
export async function openGateway(answer: (request: WireRequest) => Promise<Reply>): Promise<Gateway> {
  async function serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { pathname: path, searchParams: query } = new URL(request.url ?? '/', 'http://127.0.0.1');
    const headers = Object.fromEntries(Object.entries(request.headers).map(([name, value]) => [name, String(value)]));
    const reply = await answer({ method: request.method ?? 'GET', path, query, headers, body: await buffer(request) });
    // The real date would look like clock skew to a process that lives in virtual time.
    response.sendDate = false;
    response.writeHead(reply.status, reply.headers);
    if (reply.body instanceof Readable) await pipeline(reply.body, response);
    else response.end(reply.body);
  }

  const server = createServer({ keepAliveTimeout: 0 }, (request, response) => {
    serve(request, response).catch(() => response.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const address = server.address();
  if (!address || typeof address === 'string') throw new Error('The gateway has no port.');
  return { endpoint: `http://127.0.0.1:${address.port}`, close: () => server.close().closeAllConnections() };
}
