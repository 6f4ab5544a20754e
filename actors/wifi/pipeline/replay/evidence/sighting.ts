import type { Arrival } from '../../received-frame.js';

/** A place in the capture, and its time. */
export type Moment = Pick<Arrival, 'number' | 'time' | 'stamp'>;

/** One captured copy of a data frame, as its scoreboard follows it. */
export interface Sighting {
  arrival: Arrival;
  /** Its sequence number, counted on past the wrap. */
  index: number;
  /** The numbers from here up to its own had not been seen when it came. */
  gapStart: number;
  /** How far those are decided. */
  decidedUpTo: number;
  /** It was sent again before any answer was seen, and that makes a difference to the order. */
  isRepeated: boolean;
  /** How many copies of it went without an answer. */
  unansweredTries: number;
  nextUnanswered: Sighting | undefined;
}
