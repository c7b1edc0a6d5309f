import { lambdaWithDefinition } from '../shared/lambda.ts';
import { onSchedule } from '../shared/triggers/schedule.ts';

export const handler = lambdaWithDefinition(onSchedule);
