import { isMap } from '../is-map.ts';

/** Lists that hold what dropjar or the user's other keys put there. An override adds to these, and replaces the rest. */
const ADDED_TO = ['Tags', 'applicationConfiguration'];

/** Merges a user's pass-through fields over a request. */
export function overridden<Request extends object>(request: Request, fields: Record<string, unknown> = {}): Request {
  const ours = new Map<string, unknown>(Object.entries(request));
  const merged = Object.entries(fields).map(([key, theirs]) => {
    const mine = ours.get(key);
    if (isMap(mine) && isMap(theirs)) return [key, overridden(mine, theirs)];
    return [
      key,
      ADDED_TO.includes(key) && Array.isArray(mine) && Array.isArray(theirs) ? [...mine, ...theirs] : theirs,
    ];
  });
  return { ...request, ...Object.fromEntries(merged) };
}
