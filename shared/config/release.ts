function numbersIn(version: string): number[] {
  return (version.match(/\d+/g) ?? []).map(Number);
}

/** Compares number by number, so that emr-6.10.0 is later than emr-6.9.0. */
export function isAtLeast(version: string, floor: string): boolean {
  const ours = numbersIn(version);
  for (const [index, wanted] of numbersIn(floor).entries()) {
    const found = ours[index] ?? 0;
    if (found !== wanted) return found > wanted;
  }
  return true;
}

export function hasAutoTermination(release: string): boolean {
  return isAtLeast(release, '6.1') || (isAtLeast(release, '5.30') && !isAtLeast(release, '6'));
}
