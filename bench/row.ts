/** One line of the report. A row without a target is context for the rows around it. */
export interface Row {
  measure: string;
  value: number;
  unit: string;
  target?: { text: string; isMet: boolean };
  detail?: string;
}

export function atMost(limit: number, row: Row, why?: string): Row {
  const text = `at most ${withUnit(limit, row.unit)}${why ? ` (${why})` : ''}`;
  return { ...row, target: { text, isMet: row.value <= limit } };
}

export function under(limit: number, row: Row): Row {
  return { ...row, target: { text: `under ${withUnit(limit, row.unit)}`, isMet: row.value < limit } };
}

export function exactly(wanted: number, row: Row): Row {
  return { ...row, target: { text: `exactly ${rounded(wanted)}`, isMet: row.value === wanted } };
}

export function rounded(value: number): string {
  return value.toLocaleString(
    'en-US',
    Math.abs(value) < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 },
  );
}

export function withUnit(value: number, unit: string): string {
  return `${rounded(value)}${unit === '%' || unit === '×' ? '' : ' '}${unit}`;
}
