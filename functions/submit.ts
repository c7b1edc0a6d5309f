import { lambda } from '../shared/lambda.ts';
import { submit } from '../shared/runs/steps/submit.ts';
import { step } from '../shared/runs/turn.ts';

export const handler = lambda(step('Submit', submit));
