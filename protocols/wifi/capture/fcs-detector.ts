import { type MacAddress, readAddress } from '../address.js';
import { CRC_LENGTH, endsInCrc } from '../crc.js';
import { FrameType, Offset } from '../mac-header.js';
import type { Span } from '../span.js';
import type { RadioHeader } from './radio-header.js';
import { spareBytesOf } from './spare-bytes.js';

/** What ends a capture's frames: an FCS, nothing, or four bytes that are no FCS. */
export const FCS_MODES = ['present', 'absent', 'junk', 'auto'] as const;
export type FcsMode = (typeof FCS_MODES)[number];

/** `blank` is four bytes that hold no checksum: zeros from simulators, anything from an ESP32. */
export type FcsState = 'good' | 'bad' | 'blank' | 'none';

/** With no valid FCS in this many frames, an interface is taken to record none. */
const FRAMES_TO_SEARCH = 1000;
const MAX_TRANSMITTERS = 4096;
/** How many frames in a row must have four bytes to spare, before all are taken to. */
const JUNK_RUN = { unknown: 2, present: 3 };

/** Many captures do not say whether frames end in an FCS, or say it wrongly. This learns it. */
export class FcsDetector {
  #frames = 0;
  #hasSeenFcs = false;
  #junkRun = 0;
  /** A capturing device leaves the FCS off the frames that it sends itself. */
  readonly #sendsFcs = new Map<MacAddress, boolean>();

  constructor(private readonly mode: FcsMode) {}

  check(frame: Span, claim: RadioHeader['fcs']): FcsState {
    switch (this.mode) {
      case 'auto':
        return this.#detect(frame, claim);
      case 'present':
        return endsInCrc(frame) ? 'good' : 'bad';
      case 'junk':
        return 'blank';
      case 'absent':
        return 'none';
    }
  }

  #detect(frame: Span, claim: RadioHeader['fcs']): FcsState {
    const worthChecking =
      claim === 'present' || this.#hasSeenFcs || this.#frames++ < FRAMES_TO_SEARCH;
    if (worthChecking && endsInCrc(frame)) {
      this.#hasSeenFcs = true;
      if (claim === 'unknown') this.#remember(transmitterOf(frame), true);
      return 'good';
    }
    if (claim === 'absent') return 'none';
    if (claim === 'present' && this.#hasSeenFcs) return 'bad';
    if (claim === 'unknown' && this.#sendsFcs.size > 0)
      return this.#expectsFcs(frame) ? 'bad' : 'none';
    if (this.#endsInJunk(frame, claim)) return 'blank';
    return claim === 'present' ? 'bad' : 'none';
  }

  /** For an interface that has shown no valid FCS. */
  #endsInJunk(frame: Span, claim: keyof typeof JUNK_RUN): boolean {
    const { bytes, view, start, end } = frame;
    const isZero = view.getUint32(end - CRC_LENGTH) === 0;
    if (claim === 'present' && isZero) return true;
    const spare = spareBytesOf(frame);
    if (spare === 0) this.#junkRun = 0;
    if (spare !== CRC_LENGTH) return this.#junkRun >= JUNK_RUN[claim];
    // An acknowledgement has a fixed length, so four zeros after it can only be a blank FCS.
    this.#junkRun += isZero && bytes[start] === FrameType.ack ? JUNK_RUN[claim] : 1;
    return claim === 'unknown' || this.#junkRun >= JUNK_RUN[claim];
  }

  /** An address that fails once is noise. One that comes again, never with an FCS, is a device. */
  #expectsFcs(frame: Span): boolean {
    const transmitter = transmitterOf(frame);
    const known = this.#sendsFcs.get(transmitter);
    if (known === undefined) this.#remember(transmitter, false);
    return known ?? true;
  }

  #remember(transmitter: MacAddress, sendsFcs: boolean): void {
    if (this.#sendsFcs.size >= MAX_TRANSMITTERS) this.#sendsFcs.clear();
    this.#sendsFcs.set(transmitter, sendsFcs);
  }
}

function transmitterOf({ bytes, start, end }: Span): MacAddress {
  return end - start >= Offset.address3 ? readAddress(bytes, start + Offset.address2) : 0;
}
