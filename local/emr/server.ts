import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { StandIn } from './index.ts';
import { jsonResponse, type WireResponse } from './wire/http.ts';

const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/i;
const MAX_BODY_BYTES = 4 * 1024 * 1024;

export interface StandInServer {
  endpoint: string;
  close(): Promise<void>;
}

export async function serveStandIn(standIn: Pick<StandIn, 'handle'>, port = 0): Promise<StandInServer> {
  const server = createServer(async (request, response) => {
    const { status, headers, body } = await answer(standIn, request).catch((error: unknown) =>
      refusal(500, 'InternalServerException', String(error)),
    );
    response.writeHead(status, headers).end(body);
  });
  // Closing an idle connection races with its reuse, and a client cannot tell that reset from a lost reply.
  server.keepAliveTimeout = 0;
  await once(server.listen(port, '127.0.0.1'), 'listening');
  const address = server.address();
  return {
    endpoint: `http://127.0.0.1:${typeof address === 'object' && address ? address.port : port}`,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}

async function answer(standIn: Pick<StandIn, 'handle'>, request: IncomingMessage): Promise<WireResponse> {
  const headers = Object.fromEntries(Object.entries(request.headers).map(([name, value]) => [name, String(value)]));
  // The stand-in runs commands, and a web page can reach loopback: directly, or by rebinding its own host name.
  if ('origin' in headers || 'sec-fetch-site' in headers || !LOOPBACK_HOST.test(headers.host ?? '')) {
    return refusal(403, 'AccessDeniedException', 'The stand-in answers only programs that call it on 127.0.0.1.');
  }
  const body = await boundedBody(request);
  if (body === undefined) {
    return refusal(413, 'RequestEntityTooLargeException', `The request body is over ${MAX_BODY_BYTES} bytes.`);
  }
  const url = new URL(request.url ?? '/', 'http://127.0.0.1');
  return standIn.handle({
    method: request.method ?? 'GET',
    path: url.pathname,
    query: url.searchParams,
    headers,
    body,
  });
}

/** Reads an oversized body to its end without keeping it, so that the sender gets the refusal and not a reset. */
async function boundedBody(request: AsyncIterable<Buffer>): Promise<string | undefined> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request) {
    size += chunk.length;
    if (size <= MAX_BODY_BYTES) chunks.push(chunk);
  }
  return size > MAX_BODY_BYTES ? undefined : Buffer.concat(chunks).toString();
}

function refusal(status: number, name: string, message: string): WireResponse {
  return jsonResponse(status, { __type: name, message }, { 'x-amzn-errortype': name });
}
