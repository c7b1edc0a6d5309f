import { lambda } from '../shared/lambda.ts';
import { onEmrEvent } from '../shared/triggers/emr-event.ts';

export const handler = lambda(onEmrEvent);
