import { lambdaWithDefinition } from '../shared/lambda.ts';
import { onUpload } from '../shared/triggers/upload.ts';

export const handler = lambdaWithDefinition(onUpload);
