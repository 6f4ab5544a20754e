import { type DropCounts, type Fate, isDrop } from '../../../protocols/wifi/fates.js';
import { Flag, type MacHeader } from '../../../protocols/wifi/mac-header.js';
import { Reception } from './reception.js';

/** As much of a received frame as the counts need. */
export interface CountedFrame {
  header: MacHeader;
  arrival: { number: number; reception: number };
  protection: string;
  isCut: boolean;
  isSeenByHandshake: boolean;
}

/** The counts of one kind of frame: data frames with a body, or management frames. */
export class FrameCounts {
  frames = 0;
  /** Of these, the ones that only a second sniffer added. */
  recordedTwice = 0;
  /** Transmissions with the Retry bit. */
  retries = 0;
  readonly dropped: DropCounts = {};

  count({ header, arrival }: CountedFrame, fate: Fate): void {
    this.frames++;
    if (arrival.reception & Reception.recordedTwice) this.recordedTwice++;
    else if (header.has(Flag.retry)) this.retries++;
    if (isDrop(fate)) this.dropped[fate] = (this.dropped[fate] ?? 0) + 1;
  }
}
