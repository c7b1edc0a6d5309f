import { z } from 'zod';
import { ApiError, invalid } from './api-error.ts';

/** Takes the request's fields, not yet checked, and gives the reply's. */
export type Operation = (input: unknown) => unknown;

export function operation<Input>(schema: z.ZodType<Input>, act: (input: Input) => unknown): Operation {
  return (input) => {
    const parsed = schema.safeParse(input);
    if (parsed.success) return act(parsed.data);
    const faults = parsed.error.issues.map(
      ({ path, message }) => `Value at '${path.join('.')}' failed to satisfy constraint: ${message}`,
    );
    throw invalid(`${faults.length} validation error${faults.length > 1 ? 's' : ''} detected: ${faults.join('; ')}`);
  };
}

const Fields = z.record(z.string(), z.unknown());

export function fieldsOf(body: string): Record<string, unknown> {
  try {
    return Fields.parse(JSON.parse(body || '{}'));
  } catch {
    throw new ApiError('SerializationException', 'The request body is not a JSON object.');
  }
}
