import { lambda } from '../shared/lambda.ts';
import { acquire } from '../shared/runs/steps/acquire.ts';
import { step } from '../shared/runs/turn.ts';

export const handler = lambda(step('Acquire', acquire));
