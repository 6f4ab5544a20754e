import type { CaptureInterface } from '../../../../../protocols/wifi/capture/capture-format.js';
import type { AirFrame } from '../../../../../protocols/wifi/capture/frame-extractor.js';
import { Flag, FrameType, Offset } from '../../../../../protocols/wifi/mac-header.js';
import { isJoining } from '../../../../../protocols/wifi/management.js';
import { endOfBody } from './exchange-reader.js';

/** How far apart two sniffers may stamp one frame. Where the file does not tell them apart, less. */
const SKEW_MS = { twoInterfaces: 250, oneInterface: 5 };
const REMEMBERED_FRAMES = 4096;
/** This many doubled beacons or joining frames show a merged file that names only one interface. */
const DOUBLES_THAT_PROVE = 2;
/** The header with its packet number or bitmap, and the end with its MIC. */
const COMPARED = { head: 48, tail: 16 };

interface Sighting {
  check: number;
  time: number;
  heardBy: CaptureInterface[];
}

/** Finds the transmissions that are in a capture twice, because two sniffers' files were merged. */
export class DoubleRecords {
  count = 0;
  readonly #sightings = new Map<number, Sighting>();
  #firstInterface: CaptureInterface | undefined;
  #hasSeveralInterfaces = false;
  #doublesOnOneInterface = 0;

  /** Also remembers the frame. */
  isDouble(frame: AirFrame, time: number, source: CaptureInterface): boolean {
    this.#firstInterface ??= source;
    if (source !== this.#firstInterface) this.#hasSeveralInterfaces = true;
    const isMerged = this.#doublesOnOneInterface >= DOUBLES_THAT_PROVE;
    // With one frame to go by, a second interface is met too late for its copy of that frame.
    const isWorthIt =
      isMerged || this.#hasSeveralInterfaces || isSentOnce(frame) || this.#sightings.size === 0;
    if (!isWorthIt || frame.fcs === 'bad') return false;

    const [key, check] = digestOf(frame);
    const known = this.#sightings.get(key);
    if (known?.check === check) {
      const isOtherSniffer = !known.heardBy.includes(source);
      const skew = isOtherSniffer ? SKEW_MS.twoInterfaces : SKEW_MS.oneInterface;
      const mayBeDouble =
        isOtherSniffer || (known.heardBy.length === 1 && !this.#hasSeveralInterfaces);
      if (mayBeDouble && time - known.time <= skew) {
        known.heardBy.push(source);
        if (!isOtherSniffer && !isMerged && isSentOnce(frame)) this.#doublesOnOneInterface++;
        if (isOtherSniffer || isMerged) this.count++;
        return isOtherSniffer || isMerged;
      }
    }
    this.#sightings.delete(key);
    this.#sightings.set(key, { check, time, heardBy: [source] });
    if (this.#sightings.size > 2 * REMEMBERED_FRAMES) this.#forgetOlderHalf();
    return false;
  }

  #forgetOlderHalf(): void {
    for (const key of this.#sightings.keys()) {
      if (this.#sightings.size <= REMEMBERED_FRAMES) return;
      this.#sightings.delete(key);
    }
  }
}

/** No device sends such a frame twice, unless as a retry. */
function isSentOnce({ bytes, start }: AirFrame): boolean {
  const type = bytes[start] ?? 0;
  if (type !== FrameType.beacon && !isJoining(type)) return false;
  return ((bytes[start + Offset.flags] ?? 0) & Flag.retry) === 0;
}

function digestOf(frame: AirFrame): [number, number] {
  const { bytes, start } = frame;
  const end = endOfBody(frame);
  let key = end - start;
  let check = key;
  for (let at = start; at < end; at++) {
    if (at === start + COMPARED.head) at = Math.max(at, end - COMPARED.tail);
    key = Math.imul(key ^ (bytes[at] ?? 0), 0x01000193);
    check = (Math.imul(check, 31) + (bytes[at] ?? 0)) | 0;
  }
  return [key >> 1, check];
}
