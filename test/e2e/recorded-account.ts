import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { needsOf } from '../simulation/aws/permissions/needs.ts';
import { parseCall } from '../simulation/aws/wire/call.ts';

const ACCOUNT = '000000000000';

/** An endpoint that notes each request and passes it on to the emulator. `before` is awaited first. */
export async function recordInFrontOf(emulator: string, before = async (_: object) => {}) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const { method, url, headers } = request;
    const { pathname: path, searchParams: query } = new URL(url, emulator);
    const body = await buffer(request);
    const [, key, service] = /Credential=([^/]+)\/\d+\/[^/]+\/([^/]+)/.exec(headers.authorization);
    const form = service === 'cloudformation' ? Object.fromEntries(new URLSearchParams(String(body))) : {};
    requests.push({ method, path, query, headers, body, key, service, form });
    await before(form);
    forward(emulator + url, { method, headers }, (reply) =>
      reply.pipe(response.writeHead(reply.statusCode, reply.headers)),
    ).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { endpoint: `http://127.0.0.1:${server.address().port}`, requests, close: () => server.close() };
}

function stackNeeds({ Action, StackName, RoleARN, TemplateURL }) {
  const stack = StackName.startsWith('arn:')
    ? StackName
    : `arn:aws:cloudformation:us-east-1:${ACCOUNT}:stack/${StackName}/id`;
  const keys = { 'iam:PassedToService': 'cloudformation.amazonaws.com' };
  return [
    { action: `cloudformation:${Action}`, resource: stack },
    RoleARN && { action: 'iam:PassRole', resource: RoleARN, keys },
    TemplateURL && { action: 's3:GetObject', resource: `arn:aws:s3:::${new URL(TemplateURL).pathname.slice(1)}` },
  ].filter(Boolean);
}

/** Everything that AWS would ask of whoever sent this request. `tags` are those of the applications. */
export function deployerNeeds(request, tags) {
  const { service, path, query, body, form } = request;
  const bucket = `arn:aws:s3:::${path.split('/')[1]}`;
  if (service === 'cloudformation') return stackNeeds(form);
  if (query.has('versions')) return [{ action: 's3:ListBucketVersions', resource: bucket }];
  if (query.has('delete')) {
    return [...String(body).matchAll(/<Key>(.+?)<\/Key>(<VersionId>)?/g)].map(([, key, version]) => ({
      action: version ? 's3:DeleteObjectVersion' : 's3:DeleteObject',
      resource: `${bucket}/${key}`,
    }));
  }
  return needsOf({ account: ACCOUNT, ...parseCall(request) }).map(({ action, resource }) => ({
    action,
    resource: action.endsWith(':ListApplications') ? '*' : resource,
    keys: Object.fromEntries(Object.entries(tags).map(([key, value]) => [`aws:ResourceTag/${key}`, value])),
  }));
}
