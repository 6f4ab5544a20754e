import {
  airFrameOf,
  type AirFrame,
} from '../../../../../protocols/wifi/capture/frame-extractor.js';
import type { Arrival } from '../../received-frame.js';
import { Reception } from '../../reception.js';
import type { Scoreboard } from './scoreboard.js';

/** A place in the capture, and its time. */
export type Moment = Pick<Arrival, 'number' | 'time' | 'stamp'>;

/** One place of the look-ahead queue. The queue uses each again and again. */
export class PendingFrame {
  /** Set for the frames that a reorder window may take: unicast QoS data. */
  scoreboard: Scoreboard | undefined = undefined;
  /** Its sequence number, counted on past the wrap. */
  index = 0;
  /** The numbers from here up to its own had not been seen when it came. */
  gapStart = 0;
  /** How far those are decided. */
  decidedUpTo = 0;
  /** It was sent again before any answer was seen, and that makes a difference to the order. */
  isRepeated = false;
  /** How many copies of it went without an answer. */
  unansweredTries = 1;
  /** Its numbers lie far behind those of the frames before it. */
  isRestart = false;
  /** It has been handed on ahead of its turn. */
  isSpent = false;
  nextUnanswered: PendingFrame | undefined = undefined;

  constructor(
    public frame: AirFrame,
    public arrival: Arrival,
  ) {}

  get isAnswered(): boolean {
    return (this.arrival.reception & (Reception.acknowledged | Reception.missed)) !== 0;
  }

  reuse(frame: AirFrame, arrival: Arrival): void {
    this.frame = frame;
    this.arrival = arrival;
    this.scoreboard = this.nextUnanswered = undefined;
    this.unansweredTries = 1;
    this.isRepeated = this.isRestart = this.isSpent = false;
  }
}

/** With memory of its own. */
export function copyOf({ bytes, start, end, fcs }: AirFrame): AirFrame {
  return airFrameOf(Buffer.from(bytes.subarray(start, end)), fcs);
}
