/** Time enough for a sender to empty its queues, and for a station to join again. */
export const REJOIN_MS = 500;

/** Who knew that an association had ended. A frame that says so may never have arrived. */
export type Informed = 'peer' | 'self' | 'self, rejecting its data';

/** Tells a peer that has joined again, unseen, from one that sends on because it missed the end. */
export class Departure {
  #lastHeardAt: number;

  constructor(
    private readonly time: number,
    private readonly informed: Informed,
  ) {
    this.#lastHeardAt = time;
  }

  /** Call it for each data frame from the peer. */
  showsRejoin(now: number): boolean {
    const quietForMs = now - this.#lastHeardAt;
    this.#lastHeardAt = now;
    if (this.informed === 'peer') return now - this.time >= REJOIN_MS;
    return this.informed === 'self' && quietForMs >= REJOIN_MS;
  }
}
