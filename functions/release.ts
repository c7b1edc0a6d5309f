import { lambda } from '../shared/lambda.ts';
import { release } from '../shared/runs/steps/release.ts';
import { step } from '../shared/runs/turn.ts';

export const handler = lambda(step('Release', release));
