import { lambda } from '../shared/lambda.ts';
import { onExecutionEnd } from '../shared/triggers/execution-end.ts';

export const handler = lambda(onExecutionEnd);
