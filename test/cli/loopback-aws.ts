import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { xml } from '../simulation/aws/wire/reply.ts';

type Reply = [status: number, body: string];
export type Replies = Record<string, Reply | ((input: Record<string, string>) => Reply)>;

export const json = (body: object): Reply => [200, JSON.stringify(body)];
export const result = (action: string, body: object): Reply => [200, xml('Response', { [`${action}Result`]: body })];
export const refusal = (Code: string, Message = Code, status = 400): Reply => [
  status,
  xml('ErrorResponse', { Error: { Code, Message } }),
];

/** Answers each call by its operation, or for a REST service by its path and query. It denies any other. */
export async function serveAws(replies: Replies): Promise<string> {
  const server = createServer(async (request, response) => {
    const body = await text(request);
    const target = request.headers['x-amz-target']?.toString().split('.').at(-1);
    const input = target ? JSON.parse(body) : Object.fromEntries(new URLSearchParams(body));
    const reply = replies[target ?? input.Action ?? request.url] ?? refusal('AccessDenied', 'Not allowed', 403);
    const [status, content] = typeof reply === 'function' ? reply(input) : reply;
    response.writeHead(status).end(content);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}
