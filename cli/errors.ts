/** The operation failed, for a reason that is written for the user. Exit code 1. */
export class CommandError extends Error {
  override name = 'CommandError';
  readonly advice: string | undefined;

  constructor(message: string, advice?: string) {
    super(message);
    this.advice = advice;
  }
}

/** The command line asks for something that cannot be. Exit code 2. */
export class UsageError extends CommandError {
  override name = 'UsageError';
}

export class NotDeployedError extends CommandError {
  override name = 'NotDeployedError';
}
