export interface Source {
  name: string;
  /**
   * `reason` is EMR's own text. `driver` is the output of the driver, step or application master, or a file of
   * unknown origin. `executor` is any other container.
   */
  role: 'reason' | 'driver' | 'bootstrap' | 'executor';
  /** Bytes may be gzipped, and UTF-8 or UTF-16. */
  content: string | AsyncIterable<Uint8Array>;
}
