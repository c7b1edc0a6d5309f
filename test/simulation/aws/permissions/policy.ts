import { matchesPolicyWildcard } from '../wildcard.ts';
import { refuseOtherFields } from '../wire/errors.ts';
import { type Conditions, conditionsHold } from './conditions.ts';
import type { Need } from './need.ts';

export interface Statement {
  Sid?: string;
  Effect: 'Allow' | 'Deny';
  Action: string | string[];
  Resource: string | string[];
  Condition?: Conditions;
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

const FIELDS = ['Sid', 'Effect', 'Action', 'Resource', 'Condition'];

export const coversAction = (pattern: string, action: string) =>
  matchesPolicyWildcard(pattern.toLowerCase(), action.toLowerCase());

export function grantsIn(statements: Statement[]): Grant[] {
  return statements.flatMap((statement) => {
    refuseOtherFields('a policy statement', statement, FIELDS);
    return [statement.Action].flat().map((action) => ({ statement, action }));
  });
}

/** The grants that allow it. None when nothing does, or when a statement denies it. */
export function allowing(grants: Grant[], need: Need): Grant[] {
  const applying = grants.filter(
    ({ action, statement: { Resource, Condition } }) =>
      coversAction(action, need.action) &&
      [Resource].flat().some((pattern) => matchesPolicyWildcard(pattern, need.resource)) &&
      (!Condition || conditionsHold(Condition, need)),
  );
  return applying.some(({ statement }) => statement.Effect === 'Deny') ? [] : applying;
}
