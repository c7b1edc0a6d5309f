import { lambdaWithDefinition } from '../shared/lambda.ts';
import { onRunFinished } from '../shared/triggers/run-finished.ts';

export const handler = lambdaWithDefinition(onRunFinished);
