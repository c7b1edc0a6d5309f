// Loaded into each function's process before its code. It notes every request that is answered, and changes none.
import { appendFileSync } from 'node:fs';
import { ClientRequest } from 'node:http';

const { AWS_LAMBDA_FUNCTION_NAME: caller, AWS_ACCESS_KEY_ID: ownKey, RECORD_CALLS_IN: file } = process.env;
const bodies = new WeakMap();

function bodyOf(request) {
  if (bodies.has(request)) return bodies.get(request);
  const chunks = [];
  request.prependOnceListener('response', ({ statusCode: status }) => {
    const { method, path: url } = request;
    const body = Buffer.concat(chunks).toString();
    const record = { caller, ownKey, method, url, headers: request.getHeaders(), body, status };
    appendFileSync(file, `${JSON.stringify(record)}\n`);
  });
  bodies.set(request, chunks);
  return chunks;
}

for (const name of ['write', 'end']) {
  const original = ClientRequest.prototype[name];
  ClientRequest.prototype[name] = function (...args) {
    const chunks = bodyOf(this);
    if (typeof args[0] === 'string' || args[0] instanceof Uint8Array) chunks.push(Buffer.from(args[0]));
    return original.apply(this, args);
  };
}
