import { lambda } from '../shared/lambda.ts';
import { watch } from '../shared/runs/steps/watch.ts';

export const handler = lambda(watch);
