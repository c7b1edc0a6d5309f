import { lambda } from '../shared/lambda.ts';
import { sweep } from '../shared/runs/sweep.ts';

export const handler = lambda((_, services) => sweep(services));
