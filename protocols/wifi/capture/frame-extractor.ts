import { type MacAddress, readAddress } from '../address.js';
import { CRC_LENGTH, endsInCrc } from '../crc.js';
import type { DropReason } from '../fates.js';
import { alignedTo } from '../fields.js';
import { FrameType, headerLength, Offset, SHORTEST_HEADER } from '../mac-header.js';
import type { CaptureRecord } from './capture-format.js';
import { type RadioHeader, readRadioHeader } from './radio-header.js';

/** `blank` is four bytes that hold no checksum, as simulators write. */
export type FcsState = 'good' | 'bad' | 'blank' | 'none';

export interface AirFrame {
  /** With its FCS, unless that is `none`. */
  bytes: Buffer;
  fcs: FcsState;
}

/** With no valid FCS in this many frames, an interface is taken to record none. */
const FRAMES_TO_SEARCH = 1000;
const MAX_TRANSMITTERS = 4096;

/**
 * Takes the 802.11 frames out of one interface's records. Many captures do not say whether frames
 * end in an FCS, so it learns that as it goes.
 */
export class FrameExtractor {
  #frames = 0;
  #hasSeenFcs = false;
  #hasBlankFcs = false;
  /** A capturing device leaves the FCS off the frames that it sends itself. */
  readonly #sendsFcs = new Map<MacAddress, boolean>();

  /** May alter the record's bytes. */
  extract(record: CaptureRecord): AirFrame | DropReason {
    const radio = readRadioHeader(record.interface.linkType, record.bytes);
    if (radio === 'not-802.11') return radio;
    const isShort = record.bytes.length < record.originalLength;
    if (radio === 'malformed') return isShort ? 'cut-short' : radio;
    const whole = record.bytes.subarray(radio.length);
    // A tool that removes a radio header may leave the original length as it was.
    if (isShort && !endsInCrc(whole)) return 'cut-short';
    if (whole.length < SHORTEST_HEADER) return 'malformed';
    const bytes = radio.padded ? withoutPadding(whole, radio) : whole;
    const announced = radio.fcs === 'unknown' && record.interface.announcesFcs;
    return {
      bytes,
      fcs: radio.failed ? 'bad' : this.#judge(bytes, announced ? 'present' : radio.fcs),
    };
  }

  #judge(frame: Buffer, claim: RadioHeader['fcs']): FcsState {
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
    const isBlank = frame.readUInt32LE(frame.length - CRC_LENGTH) === 0;
    if (claim === 'present') return isBlank ? 'blank' : 'bad';
    // An acknowledgement has a fixed length, so four more bytes can only be an FCS.
    this.#hasBlankFcs ||=
      isBlank && frame[0] === FrameType.ack && frame.length === SHORTEST_HEADER + CRC_LENGTH;
    return isBlank && this.#hasBlankFcs ? 'blank' : 'none';
  }

  /** An address that fails once is noise. One that comes again, never with an FCS, is a device. */
  #expectsFcs(frame: Buffer): boolean {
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

function transmitterOf(frame: Buffer): MacAddress {
  return frame.length >= Offset.address3 ? readAddress(frame, Offset.address2) : 0;
}

function withoutPadding(frame: Buffer, radio: RadioHeader): Buffer {
  const length = headerLength(frame.readUInt8(0), frame.readUInt8(Offset.flags));
  const padding = alignedTo(4, length) - length;
  // A frame with no body may come unpadded.
  const trailer = radio.fcs === 'present' ? CRC_LENGTH : 0;
  if (frame.length < length + padding + trailer) return frame;
  return frame.copyWithin(padding, 0, length).subarray(padding);
}
