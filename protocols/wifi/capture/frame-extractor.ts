import { CRC_LENGTH, endsInCrc } from '../crc.js';
import type { DropReason } from '../fates.js';
import { alignedTo } from '../fields.js';
import { headerLengthAt, SHORTEST_HEADER } from '../mac-header.js';
import { type Span, spanOf } from '../span.js';
import type { CaptureRecord } from './capture-format.js';
import { FcsDetector, type FcsMode, type FcsState } from './fcs-detector.js';
import { readRadioHeader } from './radio-header.js';

/** A frame, with its FCS unless that is `none` or `cut`. */
export interface AirFrame extends Span {
  /** `cut`: the snap length left its MAC header whole, but not its body. */
  fcs: FcsState | 'cut';
}

export function airFrameOf(bytes: Buffer, fcs: AirFrame['fcs']): AirFrame {
  const { view, start, end } = spanOf(bytes);
  return { bytes, view, start, end, fcs };
}

/** Takes the 802.11 frames out of one interface's records. */
export class FrameExtractor {
  readonly #fcs: FcsDetector;

  constructor(private readonly mode: FcsMode = 'auto') {
    this.#fcs = new FcsDetector(mode);
  }

  extract(record: CaptureRecord): AirFrame | DropReason {
    const { bytes, view, end } = record;
    const radio = readRadioHeader(record.interface.linkType, record);
    const missing = record.originalLength - (end - record.start);
    if (typeof radio === 'string')
      return radio === 'malformed' && missing > 0 ? 'cut-short' : radio;
    const claim = radio.fcs === 'unknown' && record.interface.announcesFcs ? 'present' : radio.fcs;
    const hasTrailer = this.mode === 'auto' ? claim === 'present' : this.mode !== 'absent';

    let frame: AirFrame = { bytes, view, start: record.start + radio.length, end, fcs: 'none' };
    if (end - frame.start < SHORTEST_HEADER) return missing > 0 ? 'cut-short' : 'malformed';
    if (radio.padded) frame = withoutPadding(frame, hasTrailer && missing <= 0);
    // A tool that removes a radio header may leave the original length as it was.
    if (missing > 0 && !endsInCrc(frame)) {
      if (radio.failed) return 'bad-fcs';
      return cutFrame(frame, missing - (hasTrailer ? CRC_LENGTH : 0));
    }
    frame.fcs = radio.failed ? 'bad' : this.#fcs.check(frame, claim);
    return frame;
  }
}

/** Where no more than the FCS is missing, the frame itself is whole. */
function cutFrame(frame: AirFrame, missingOfBody: number): AirFrame | DropReason {
  const { bytes, view, start } = frame;
  const end = frame.end + Math.min(missingOfBody, 0);
  if (end - start < headerLengthAt(bytes, start)) return 'cut-short';
  return { bytes, view, start, end, fcs: missingOfBody > 0 ? 'cut' : 'none' };
}

function withoutPadding(frame: AirFrame, hasTrailer: boolean): AirFrame {
  const { bytes, start, end } = frame;
  const length = headerLengthAt(bytes, start);
  const body = start + alignedTo(4, length);
  // A frame with no body may come unpadded.
  if (body === start + length || end < body + (hasTrailer ? CRC_LENGTH : 0)) return frame;
  const parts = [bytes.subarray(start, start + length), bytes.subarray(body, end)];
  return airFrameOf(Buffer.concat(parts), 'none');
}
