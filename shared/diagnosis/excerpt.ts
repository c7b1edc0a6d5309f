/** The text itself if it fits in `limit` characters, otherwise its head and tail around a mark. */
export function excerpt(text: string, limit: number): string {
  if (text.length <= limit) return text;
  const room = limit - mark(text.length).length;
  if (room < 2) return clip(text, limit);
  const head = text.slice(0, Math.ceil(room / 2));
  const tail = text.slice(-Math.floor(room / 2));
  // A cut can halve a surrogate pair, which is not valid in JSON sent to AWS.
  return `${head}${mark(text.length - room)}${tail}`.toWellFormed();
}

/** The start of the text, in at most `limit` characters. */
export function clip(text: string, limit: number): string {
  if (text.length <= limit) return text;
  return limit < 1 ? '' : `${text.slice(0, limit - 1).toWellFormed()}…`;
}

function mark(omitted: number): string {
  return ` [… ${omitted} characters omitted …] `;
}
