// A job run can hold 100 KB of Spark parameters. Anything much larger is a log that happens to start with a brace.
const LARGEST_REPLY = 2 * 1024 * 1024;
const REASON_FIELDS = /^(?:stateDetails|FailureDetails|(?:Last)?StateChangeReason|ErrorDetails)$/i;
const TEXT_FIELDS = /^(?:Code|Reason|Message|ErrorCode|ErrorMessage)$/i;

/** Passes text through, except that the AWS CLI's JSON for a job run, step or cluster is reduced to its reasons. */
export async function* unwrapCliJson(pieces: AsyncIterable<string>): AsyncGenerator<string> {
  let held: string | undefined = '';
  for await (const piece of pieces) {
    if (held === undefined) {
      yield piece;
      continue;
    }
    held += piece;
    if (held.length > LARGEST_REPLY || /^\s*[^\s{["]/.test(held)) {
      yield held;
      held = undefined;
    }
  }
  if (held) yield reasonsInJson(held) ?? held;
}

function reasonsInJson(text: string): string | undefined {
  try {
    const reply: unknown = JSON.parse(text.trim());
    // `--query jobRun.stateDetails` prints a bare string.
    if (typeof reply === 'string') return reply;
    const reasons = reasonsIn(reply);
    // With no reason in it, a reply must not be searched: the job's name or arguments could read like an error.
    if (reasons.length > 0 || /"(?:jobRun|Steps?|Cluster)"\s*:/.test(text)) return reasons.join('\n');
    return stringsIn(reply, /./).join('\n');
  } catch {
    return undefined;
  }
}

function reasonsIn(value: unknown): string[] {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, field]) =>
    REASON_FIELDS.test(key) ? [stringsIn(field, TEXT_FIELDS).join(': ')] : reasonsIn(field),
  );
}

function stringsIn(value: unknown, keys: RegExp): string[] {
  if (typeof value === 'string') return [value];
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, field]) =>
    Array.isArray(value) || keys.test(key) ? stringsIn(field, keys) : [],
  );
}
