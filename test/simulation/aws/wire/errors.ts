/** An error that AWS would answer with. */
export class AwsError extends Error {
  readonly status: number;
  readonly fields: object;

  constructor(code: string, message: string, status = 400, fields: object = {}) {
    // These are thrown for every failed condition, and nobody reads their stack.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(message);
    Error.stackTraceLimit = stackTraceLimit;
    this.name = code;
    this.status = status;
    this.fields = fields;
  }
}

/** Something AWS may well accept, but the simulation does not model. It ends the run. */
export class Unsupported extends Error {
  constructor(what: string) {
    super(`The simulation does not model ${what}.`);
    this.name = 'Unsupported';
  }
}

export const invalid = (message: string) => new AwsError('ValidationException', message);

export function refuseOtherFields(where: string, input: object, known: readonly string[]): void {
  for (const field in input) if (!known.includes(field)) throw new Unsupported(`${field} in ${where}`);
}
