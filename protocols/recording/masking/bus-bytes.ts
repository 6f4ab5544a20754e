import { Address } from '../../ibus/address.js';
import { encodeFrame, type Frame, isFrame, MAX_LENGTH } from '../../ibus/frame.js';
import { isAllowedFrame } from '../../ibus/jobs/allow-list.js';
import { decodeMessage } from '../../ibus/message.js';
import { maskFrame } from './frames.js';

/** A frame, and another that begins at its last byte. */
const LOOK_AHEAD_BYTES = 2 * (MAX_LENGTH + 2);

function frameAt(bytes: Uint8Array, offset: number): Frame | undefined {
  const frame = bytes.subarray(offset, offset + (bytes[offset + 1] ?? 0) + 2);
  return isFrame(frame) ? frame : undefined;
}

const isKnown = (frame: Frame | undefined): boolean =>
  frame !== undefined && decodeMessage(frame).type !== 'unknown';

/**
 * Masks what an adapter delivered, wherever its reads cut the frames. Each byte comes out once and in
 * order, but later. What is in no frame may be most of a private one, and becomes zeros.
 */
export class BusMasker {
  readonly #harmlessLastAsked = new Map<number, boolean>();
  #pending = new Uint8Array(0);

  push(chunk: Uint8Array): Uint8Array {
    this.#pending = Buffer.concat([this.#pending, chunk]);
    return this.#take(this.#pending.length - LOOK_AHEAD_BYTES);
  }

  /** For when no frame is under way. */
  flush(): Uint8Array {
    return this.#take(this.#pending.length);
  }

  #take(least: number): Uint8Array {
    const bytes = this.#pending;
    const masked = new Uint8Array(bytes.length);
    let offset = 0;
    while (offset < least) {
      const frame = frameAt(bytes, offset);
      // Noise can make a false frame, which must not hide the start of a real one.
      const hidesAnother = (_: number, at: number): boolean => isKnown(frameAt(bytes, offset + at));
      if (frame && (isKnown(frame) || !frame.some(hidesAnother))) {
        masked.set(this.#mask(frame), offset);
        offset += frame.length;
      } else offset++;
    }
    this.#pending = bytes.subarray(offset);
    return masked.subarray(0, offset);
  }

  /** A reply does not say what it answers, and one to a workshop tool may hold the VIN. */
  #mask(frame: Frame): Frame {
    const { type, src, dst } = decodeMessage(frame);
    if (src === Address.DIA) this.#harmlessLastAsked.set(dst, isAllowedFrame(frame));
    const isHarmlessReply =
      type === 'diagnosticReply' && (this.#harmlessLastAsked.get(src) ?? isAskedByBridge(src));
    return isHarmlessReply ? frame : maskFrame(frame);
  }
}

function isAskedByBridge(module: number): boolean {
  return isAllowedFrame(encodeFrame({ src: Address.DIA, dst: module, command: 0x00, data: [] }));
}
