import type { Input, Operation, WireRequest } from './call.ts';
import { Unsupported } from './errors.ts';

const ROUTES = Object.entries({
  CreateApplication: 'POST /applications',
  ListApplications: 'GET /applications',
  GetApplication: 'GET /applications/{applicationId}',
  UpdateApplication: 'PATCH /applications/{applicationId}',
  DeleteApplication: 'DELETE /applications/{applicationId}',
  StartApplication: 'POST /applications/{applicationId}/start',
  StopApplication: 'POST /applications/{applicationId}/stop',
  StartJobRun: 'POST /applications/{applicationId}/jobruns',
  ListJobRuns: 'GET /applications/{applicationId}/jobruns',
  GetJobRun: 'GET /applications/{applicationId}/jobruns/{jobRunId}',
  CancelJobRun: 'DELETE /applications/{applicationId}/jobruns/{jobRunId}',
  ListJobRunAttempts: 'GET /applications/{applicationId}/jobruns/{jobRunId}/attempts',
  GetDashboardForJobRun: 'GET /applications/{applicationId}/jobruns/{jobRunId}/dashboard',
  ListTagsForResource: 'GET /tags/{resourceArn}',
  TagResource: 'POST /tags/{resourceArn}',
  UntagResource: 'DELETE /tags/{resourceArn}',
}).map(([operation, route]) => ({ operation, pattern: new RegExp(`^${route.replace(/{(\w+)}/g, '(?<$1>[^/]+)')}$`) }));

const LISTS = new Set(['states', 'tagKeys']);

export function parseServerlessCall({ method, path, query }: WireRequest, input: Input): Operation {
  const line = `${method} ${path}`;
  for (const { operation, pattern } of ROUTES) {
    const match = pattern.exec(line);
    if (!match) continue;
    for (const [name, value] of Object.entries(match.groups ?? {})) input[name] = decodeURIComponent(value);
    for (const [name, value] of query) input[name] = LISTS.has(name) ? query.getAll(name) : value;
    return { operation, input };
  }
  throw new Unsupported(`${line} of EMR Serverless`);
}
