import { lambdaWithDefinition } from '../shared/lambda.ts';
import { plan } from '../shared/runs/steps/plan.ts';

export const handler = lambdaWithDefinition(plan);
