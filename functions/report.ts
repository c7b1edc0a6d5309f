import { lambda } from '../shared/lambda.ts';
import { report } from '../shared/runs/steps/report.ts';

export const handler = lambda(report);
