export const BUILT_IN_PLACEHOLDERS = [
  'bucket',
  'run.id',
  'run.pipeline',
  'run.date',
  'run.time',
  'trigger.kind',
  'trigger.date',
  'trigger.time',
  'trigger.key',
  'trigger.uri',
] as const;

export type BuiltInPlaceholder = (typeof BUILT_IN_PLACEHOLDERS)[number];

// The bound keeps a long text of unclosed placeholders from taking quadratic time.
const PLACEHOLDER = /\$\$\{|\$\{([^}]{0,200})\}/g;

export function placeholdersIn(template: string): string[] {
  return [...template.matchAll(PLACEHOLDER)].flatMap(([, name]) => (name === undefined ? [] : [name]));
}

/** One pass, so a value that itself holds `${...}` stays as it is. */
export function fill(template: string, lookUp: (name: string) => string): string {
  return template.replace(PLACEHOLDER, (_, name: string | undefined) => (name === undefined ? '${' : lookUp(name)));
}

/** Fills every string in a piece of the definition, except inline scripts, where `${...}` belongs to the shell. */
export function fillAll<Part>(part: Part, lookUp: (name: string) => string): Part {
  return JSON.parse(JSON.stringify(part), (key, value: unknown) =>
    typeof value === 'string' && !(key === 'script' && value.startsWith('#!')) ? fill(value, lookUp) : value,
  );
}
