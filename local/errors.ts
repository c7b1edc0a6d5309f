/** A failure whose message is written for the user, and says what to do next. */
export class LocalStackError extends Error {
  override name = 'LocalStackError';
}

export class MissingPrerequisiteError extends LocalStackError {
  override name = 'MissingPrerequisiteError';
}

export class InstallError extends LocalStackError {
  override name = 'InstallError';
}

export class PortInUseError extends LocalStackError {
  override name = 'PortInUseError';
}
