import { lambda } from '../shared/lambda.ts';
import { giveUp } from '../shared/runs/steps/give-up.ts';

export const handler = lambda(giveUp);
