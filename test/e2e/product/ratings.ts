import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './cli.ts';

const FIELDS = ['movie', 'user', 'stars', 'time'];

export const BAD_ROW = '101^7^five stars^1767286941';

export function inputOf(example) {
  const folder = join(ROOT, 'examples', example, 'input');
  return readdirSync(folder)
    .map((name) => readFileSync(join(folder, name), 'utf8'))
    .join('');
}

function ratingsIn(input) {
  return input
    .split('\n')
    .filter(Boolean)
    .map((line) => ({ line, ...Object.fromEntries(line.split('^').map((value, at) => [FIELDS[at], value])) }));
}

/** Each user's latest rating of each movie, as sorted lines. */
export function latestRatings(input) {
  const oldestFirst = ratingsIn(input).sort((one, other) => one.time - other.time || one.stars - other.stars);
  return [...new Map(oldestFirst.map(({ movie, user, line }) => [`${movie} ${user}`, line])).values()].sort();
}

/** Sorted rows of the movie or the user, the average to two places, and the count. */
export function averagesBy(field, input) {
  return [...Map.groupBy(ratingsIn(input), (rating) => rating[field])]
    .map(([key, ratings]) => {
      const average =
        Math.round((100 * ratings.reduce((sum, { stars }) => sum + Number(stars), 0)) / ratings.length) / 100;
      return `${key},${Number.isInteger(average) ? average.toFixed(1) : average},${ratings.length}`;
    })
    .sort();
}
