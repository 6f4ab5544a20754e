export const SEQUENCE_SPACE = 4096;

/** How far `sequence` lies after `start`, across the wrap. */
export function sequenceDistance(start: number, sequence: number): number {
  return (sequence - start) & (SEQUENCE_SPACE - 1);
}

export function sequenceAfter(start: number, steps = 1): number {
  return (start + steps) & (SEQUENCE_SPACE - 1);
}

/** The half of the number space before `start` is the past (802.11-2020, 10.25.6.6). */
export function isBehind(start: number, sequence: number): boolean {
  return sequenceDistance(start, sequence) >= SEQUENCE_SPACE / 2;
}
