import { invalid } from './api-error.ts';

export interface Page<Item> {
  items: Item[];
  next?: string;
}

/** Lowest rank first. The token holds a rank, not an offset, so that new items do not shift later pages. */
export function page<Item>(
  all: readonly Item[],
  rankOf: (item: Item, index: number) => number,
  token: string | undefined,
  size = 50,
): Page<Item> {
  const after = token ? rankIn(token) : Number.NEGATIVE_INFINITY;
  const rest = all
    .map((item, index) => ({ item, rank: rankOf(item, index) }))
    .filter(({ rank }) => rank > after)
    .sort((a, b) => a.rank - b.rank);
  const items = rest.slice(0, size).map(({ item }) => item);
  if (rest.length <= size) return { items };
  return { items, next: Buffer.from(`after ${rest[size - 1]?.rank}`).toString('base64url') };
}

function rankIn(token: string): number {
  const match = /^after (-?\d+)$/.exec(Buffer.from(token, 'base64url').toString());
  if (!match) throw invalid('The pagination token is not valid.');
  return Number(match[1]);
}
