import type { Quotas } from './aws/quotas.ts';

/** No function runs for longer, which bounds how late a call from a dead execution can still arrive. */
export const FUNCTION_TIMEOUT_SECONDS = 60;

/** The checked definition, as it lies beside a function's code. */
export const DEFINITION_FILE = 'definition.json';

/** What a deployed stack knows about itself. The functions get it in their environment, the command line as an output. */
export interface Stack {
  name: string;
  partition: string;
  region: string;
  account: string;
  bucket: string;
  table: string;
  stateMachineArn: string;
  deadLetterQueueUrl: string;
  topicArn: string;
  /** The roles that the stack made, each only when a pipeline needs it. */
  roles: { job?: string; service?: string; instanceProfile?: string; catalog?: string };
  quotas: Quotas;
}

export function executionArn({ stateMachineArn }: Stack, name: string): string {
  return `${stateMachineArn.replace(':stateMachine:', ':execution:')}:${name}`;
}
