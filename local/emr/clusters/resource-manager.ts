import { ApiError } from '../wire/api-error.ts';
import { jsonResponse, type WireRequest, type WireResponse } from '../wire/http.ts';
import { fieldsOf } from '../wire/operation.ts';
import type { Clusters } from './clusters.ts';
import type { YarnApplication } from './yarn-application.ts';

const ROUTE = /^\/ws\/v1\/cluster\/apps(?:\/(?<id>[^/]+)(?<state>\/state)?)?\/?$/;
const STATES = ['NEW', 'NEW_SAVING', 'SUBMITTED', 'ACCEPTED', 'RUNNING', 'FINISHED', 'FAILED', 'KILLED'];

/** YARN's REST API. Every cluster has the same address here, so one ResourceManager answers for all that are alive. */
export function answerResourceManager(clusters: Clusters, request: WireRequest): WireResponse {
  try {
    return route(
      clusters.yarnApplications().filter(({ clusterId }) => !clusters.cluster(clusterId).endReason),
      request,
    );
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    return jsonResponse(error.status, { RemoteException: { exception: error.name, message: error.message } });
  }
}

function route(applications: YarnApplication[], { method, path, query, body }: WireRequest): WireResponse {
  const groups = ROUTE.exec(path)?.groups;
  if (groups && !groups.id && method === 'GET') return list(applications, query);
  const application = applications.find(({ id }) => id === groups?.id);
  if (!application) throw new ApiError('NotFoundException', `${path} not found`, 404);
  if (method === 'GET')
    return jsonResponse(200, groups?.state ? { state: application.state } : { app: report(application) });
  if (method !== 'PUT' || !groups?.state || fieldsOf(body).state !== 'KILLED') {
    throw new ApiError('BadRequestException', "Only 'KILLED' is allowed as a target state.");
  }
  application.kill();
  return jsonResponse(application.is('RUNNING') ? 202 : 200, { state: application.state });
}

function list(applications: YarnApplication[], query: URLSearchParams): WireResponse {
  const wanted = (parameter: string): string[] =>
    query.getAll(parameter).join(',').toLowerCase().split(',').filter(Boolean);
  const unknown = wanted('states').find((state) => !STATES.includes(state.toUpperCase()));
  if (unknown) throw new ApiError('BadRequestException', `Invalid application-state ${unknown} specified.`);
  const matches = (parameter: string, values: string[]): boolean =>
    wanted(parameter).length === 0 || values.some((value) => wanted(parameter).includes(value.toLowerCase()));
  const app = applications.filter(({ tags, state }) => matches('applicationTags', tags) && matches('states', [state]));
  // YARN leaves an empty list out.
  return jsonResponse(200, { apps: app.length > 0 ? { app: app.map(report) } : {} });
}

function report({ id, name, type, state, finalStatus, tags, createdAt }: YarnApplication): object {
  return {
    id,
    name,
    state,
    applicationType: type,
    user: 'hadoop',
    queue: 'root.default',
    finalStatus,
    applicationTags: tags.join(','),
    startedTime: createdAt,
  };
}
