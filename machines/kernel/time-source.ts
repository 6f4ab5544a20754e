/** Time, real or virtual, with a single alarm. All in milliseconds from an arbitrary start. */
export interface TimeSource {
  now(): number;
  /** Replaces the alarm. It may ring a little early or late. */
  arm(deadline: number, ring: () => void): void;
  disarm(): void;
  /** @internal While it is, each ring fires only one timer. */
  readonly isPaused?: boolean;
}
