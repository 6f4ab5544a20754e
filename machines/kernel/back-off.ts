export interface BackOff {
  firstMs: number;
  longestMs: number;
}

/** The wait after the given number of failures in a row: it doubles, up to a ceiling. */
export function backOffDelay(failures: number, { firstMs, longestMs }: BackOff): number {
  return Math.min(firstMs * 2 ** Math.max(failures - 1, 0), longestMs);
}
