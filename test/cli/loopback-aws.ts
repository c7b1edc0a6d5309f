import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { xml } from '../simulation/aws/wire/reply.ts';

type Reply = [status: number, body: string];
export type Replies = Record<string, Reply | ((input: Record<string, string>) => Reply)>;

/** A request as it arrived, with the access key and the Region that it was signed for. */
export interface Call {
  operation: string;
  input: Record<string, string>;
  key?: string;
  region?: string;
  headers: object;
}

export const json = (body: object): Reply => [200, JSON.stringify(body)];
export const result = (action: string, body: object): Reply => [200, xml('Response', { [`${action}Result`]: body })];
export const refusal = (Code: string, Message = Code, status = 400): Reply => [
  status,
  xml('ErrorResponse', { Error: { Code, Message } }),
];

/** Answers each call by its operation, or for a REST service by its path and query. It denies any other. */
export async function serveAws(replies: Replies, calls: Call[] = [], server: Server = createServer()): Promise<string> {
  server.on('request', async (request, response) => {
    const body = await text(request);
    const target = request.headers['x-amz-target']?.toString().split('.').at(-1);
    const input = target ? JSON.parse(body) : Object.fromEntries(new URLSearchParams(body));
    const operation = target ?? input.Action ?? request.url;
    const [, key, region] = /Credential=([^/]+)\/\d+\/([^/]+)/.exec(request.headers.authorization ?? '') ?? [];
    calls.push({ operation, input, key, region, headers: request.headers });
    const reply = replies[operation] ?? refusal('AccessDenied', 'Not allowed', 403);
    const [status, content] = typeof reply === 'function' ? reply(input) : reply;
    response.writeHead(status).end(content);
  });
  return `http://${await listen(server)}`;
}

/** Gives the host and port, for as long as the test lasts. */
export async function listen(server: Server): Promise<string> {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `127.0.0.1:${(server.address() as AddressInfo).port}`;
}
