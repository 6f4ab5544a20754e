import { type DropCounts, type Fate, isDrop } from '../../../protocols/wifi/fates.js';
import { FrameCounts } from './frame-counts.js';

/** The totals of a receive path. */
export class Tally {
  frames = 0;
  delivered = 0;
  readonly dropped: DropCounts = {};
  readonly accepted = { delivered: 0, reassembled: 0, management: 0, control: 0, null: 0 };
  readonly data = new FrameCounts();
  readonly management = new FrameCounts();

  count(fate: Fate): void {
    // By its name, which is quicker for the commonest.
    if (fate === 'delivered') this.accepted.delivered++;
    else if (isDrop(fate)) this.dropped[fate] = (this.dropped[fate] ?? 0) + 1;
    else this.accepted[fate]++;
  }
}
