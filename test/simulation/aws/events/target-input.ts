import { Unsupported } from '../wire/errors.ts';

/** As in CloudFormation. */
export interface RuleTarget {
  Arn: string;
  RoleArn?: string;
  Input?: string;
  InputPath?: string;
  InputTransformer?: { InputPathsMap?: Record<string, string>; InputTemplate: string };
}

function select(path: string, event: unknown): unknown {
  if (!/^\$(\.[\w-]+)*$/.test(path)) throw new Unsupported(`the input path ${path}`);
  const steps = path.split('.').slice(1);
  return steps.reduce((value, step) => (value as Record<string, unknown> | undefined)?.[step], event);
}

export function inputFor({ Input, InputPath, InputTransformer }: RuleTarget, event: object): string {
  if (Input !== undefined) return Input;
  if (!InputTransformer) return JSON.stringify(select(InputPath ?? '$', event));
  const { InputPathsMap, InputTemplate } = InputTransformer;
  const paths: Record<string, string> = { ...InputPathsMap, 'aws.events.event.json': '$' };
  const fill = (text: string, format: (value: unknown) => string) =>
    text.replace(/<([\w.-]+)>/g, (whole, name) => (paths[name] ? format(select(paths[name], event) ?? '') : whole));
  // Inside quotes EventBridge pastes a value as it is, with no escaping.
  return InputTemplate.replace(/"(?:\\.|[^"\\])*"|<[\w.-]+>/g, (part) =>
    fill(part, part.startsWith('"') ? String : JSON.stringify),
  );
}
