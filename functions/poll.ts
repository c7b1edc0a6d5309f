import { lambda } from '../shared/lambda.ts';
import { poll } from '../shared/runs/steps/poll.ts';
import { step } from '../shared/runs/turn.ts';

export const handler = lambda(step('Poll', poll));
