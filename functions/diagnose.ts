import { lambda } from '../shared/lambda.ts';
import { diagnose } from '../shared/runs/steps/diagnose.ts';
import { step } from '../shared/runs/turn.ts';

export const handler = lambda(step('Diagnose', diagnose));
