export const RELEASE_LABEL = /^emr-(?:spark-)?(\d+)\.(\d+)\.\d+/;

export function releaseIsAtLeast(label: string, major: number, minor: number): boolean {
  const [, labelMajor, labelMinor] = RELEASE_LABEL.exec(label) ?? [];
  return Number(labelMajor) === major ? Number(labelMinor) >= minor : Number(labelMajor) > major;
}
