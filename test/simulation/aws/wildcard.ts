const compiled = new Map<string, RegExp>();

const literal = (text: string) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

function matches(dialect: string, pattern: string, text: string, translate: (token: string) => string): boolean {
  const key = `${dialect} ${pattern}`;
  const expression = compiled.get(key) ?? new RegExp(`^${pattern.replace(/\\[*\\]|./gs, translate)}$`, 's');
  compiled.set(key, expression);
  return expression.test(text);
}

/** IAM's dialect: `*` is any run of characters, and `?` any one. */
export const matchesPolicyWildcard = (pattern: string, text: string) =>
  matches('iam', pattern, text, (token) => ({ '*': '.*', '?': '.' })[token] ?? literal(token));

/** EventBridge's dialect: only `*`, which a backslash escapes. */
export const matchesEventWildcard = (pattern: string, text: string) =>
  matches('events', pattern, text, (token) => (token === '*' ? '.*' : literal(token.slice(-1))));
