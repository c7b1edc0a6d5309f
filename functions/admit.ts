import { lambda } from '../shared/lambda.ts';
import { admit } from '../shared/runs/steps/admit.ts';
import { step } from '../shared/runs/turn.ts';

export const handler = lambda(step('Admit', admit));
