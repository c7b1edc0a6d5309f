import { matchesPolicyWildcard } from '../wildcard.ts';

export interface Statement {
  Effect: 'Allow' | 'Deny';
  Principal?: object | '*';
  Action: string | string[];
  Resource?: string | string[];
  Condition?: object;
}

export interface Role {
  logicalId: string;
  arn: string;
  statements: Statement[];
  /** Attached policies that the template does not define, such as AWS's own. They grant nothing here. */
  foreignPolicies: string[];
}

/** One action as it is written in one statement. */
export interface Grant {
  statement: Statement;
  action: string;
}

export const coversAction = (pattern: string, action: string) =>
  matchesPolicyWildcard(pattern.toLowerCase(), action.toLowerCase());

export const grantsIn = (statements: Statement[]): Grant[] =>
  statements.flatMap((statement) => [statement.Action].flat().map((action) => ({ statement, action })));
