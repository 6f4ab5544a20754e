/** Longer than any timer, so a longer pause changes nothing; and the clock keeps its precision. */
const LONGEST_STEP_US = 120e6;
/** Interfaces of one capture disagree by less. A larger step back starts a new stretch of time. */
const LONGEST_JITTER_US = 1e6;

/** Turns a capture's time stamps, which may jump either way, into a time that only moves on. */
export class CaptureTime {
  #first: number | undefined;
  #latest = 0;
  #elapsed = 0;

  get firstStamp(): number {
    return this.#first ?? 0;
  }

  /** Milliseconds since the first frame. */
  at(stamp: number): number {
    if (this.#first === undefined) this.#first = this.#latest = stamp;
    const step = stamp - this.#latest;
    if (step > 0) this.#elapsed += Math.min(step, LONGEST_STEP_US);
    if (step > 0 || step < -LONGEST_JITTER_US) this.#latest = stamp;
    return this.#elapsed / 1000;
  }
}
