import type { MacAddress } from '../../../../protocols/wifi/address.js';
import { Flag, type MacHeader, TID_COUNT } from '../../../../protocols/wifi/mac-header.js';

const NOTHING_YET = -1;

/** For a registered station: the last number of each TID, and one for all other frames. */
export class DuplicateFilter {
  readonly #last = new Int32Array(TID_COUNT + 1).fill(NOTHING_YET);

  /** Also remembers the frame. */
  isDuplicate(header: MacHeader): boolean {
    if (header.isGroupAddressed) return false;
    const slot = header.isQos ? header.tid : TID_COUNT;
    const isRepeat = header.has(Flag.retry) && this.#last[slot] === header.sequenceControl;
    this.#last[slot] = header.sequenceControl;
    return isRepeat;
  }

  /** The other slot stays: it holds the association frame that led here. */
  forgetTids(): void {
    this.#last.fill(NOTHING_YET, 0, TID_COUNT);
  }
}

/** For everyone else: only the very last frame. */
export class StrangerFilter {
  #transmitter: MacAddress = NOTHING_YET;
  #sequenceControl = NOTHING_YET;

  isDuplicate(header: MacHeader): boolean {
    if (header.isGroupAddressed) return false;
    const isSame =
      header.transmitter === this.#transmitter && header.sequenceControl === this.#sequenceControl;
    this.#transmitter = header.transmitter;
    this.#sequenceControl = header.sequenceControl;
    return isSame && header.has(Flag.retry);
  }
}
