/** The bits of `Arrival.reception`: what a capture shows of a frame's way to its receiver. */
export const Reception = {
  /** A BlockAck answered it, so it was sent under an agreement. */
  aggregated: 1 << 0,
  acknowledged: 1 << 1,
  /** Only the sniffer got this copy. */
  missed: 1 << 2,
  /** It takes the place of another copy, which only the receiver got. */
  standsIn: 1 << 3,
  /** A second sniffer's record of a transmission that the capture has already. */
  recordedTwice: 1 << 4,
} as const;

/** What a capture tells a reorder window, besides its frames. */
export interface WindowEvidence {
  /**
   * - `received`: the receiver got these numbers, and the sniffer did not.
   * - `missing`: the receiver lacks this number.
   * - `requested`: an MU-BAR moves the window here.
   * - `advanced`: BlockAcks have led here, through numbers that the sniffer missed.
   * - `restarted`: the numbers went back to this one, and the receiver's BlockAck went along.
   */
  type: 'received' | 'missing' | 'requested' | 'advanced' | 'restarted';
  sequence: number;
  count: number;
}
