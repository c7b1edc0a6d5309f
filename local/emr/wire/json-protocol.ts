import { ApiError } from './api-error.ts';
import { jsonResponse, type WireResponse } from './http.ts';
import { fieldsOf, type Operation } from './operation.ts';

const HEADERS = { 'content-type': 'application/x-amz-json-1.1' };

/** JSON 1.1: the operation is named in a header, and every field is in the body. */
export function answerJson(operations: Record<string, Operation>, name: string, body: string): WireResponse {
  try {
    const act = Object.hasOwn(operations, name) ? operations[name] : undefined;
    if (!act) throw new ApiError('UnknownOperationException', `The stand-in does not serve ${name}.`);
    return jsonResponse(200, act(fieldsOf(body)), HEADERS);
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    return jsonResponse(error.status, { __type: error.name, Message: error.message }, HEADERS);
  }
}
