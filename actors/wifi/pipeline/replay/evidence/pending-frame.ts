import {
  airFrameOf,
  type AirFrame,
} from '../../../../../protocols/wifi/capture/frame-extractor.js';
import type { Arrival } from '../../received-frame.js';
import { Reception } from '../../reception.js';
import type { Scoreboard } from './scoreboard.js';
import type { Sighting } from './sighting.js';

/** A frame in the look-ahead queue. */
export class PendingFrame implements Sighting {
  /** Set for the frames that a reorder window may take: unicast QoS data. */
  scoreboard: Scoreboard | undefined = undefined;
  index = 0;
  gapStart = 0;
  decidedUpTo = 0;
  isRepeated = false;
  unansweredTries = 1;
  /** Its numbers lie far behind those of the frames before it. */
  isRestart = false;
  /** It has been handed on ahead of its turn. */
  isSpent = false;
  nextUnanswered: Sighting | undefined = undefined;

  constructor(
    public frame: AirFrame,
    readonly arrival: Arrival,
  ) {}

  get isAnswered(): boolean {
    return (this.arrival.reception & (Reception.acknowledged | Reception.missed)) !== 0;
  }
}

/** With memory of its own. */
export function copyOf({ bytes, start, end, fcs }: AirFrame): AirFrame {
  return airFrameOf(Buffer.from(bytes.subarray(start, end)), fcs);
}
