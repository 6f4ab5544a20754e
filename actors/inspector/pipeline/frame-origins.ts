import { received } from '../../../machines/ibus/events.js';
import { decodeMessage } from '../../../protocols/ibus/message.js';
import type { Trace } from '../../../protocols/inspector/feed.js';
import { isBytes } from '../../../protocols/inspector/tagged-json.js';
import { toHex } from '../../../protocols/kernel/hex.js';

/** A frame that appears later than this after it was asked for is another one. */
const LONGEST_QUEUE_MS = 2_000;
const MAX_REQUESTS = 512;

/**
 * A frame that waited in a queue leaves when the one before it has, which says nothing of why it was
 * sent. This makes the request to send it its cause.
 */
export class FrameOrigins {
  /** The latest `ibus.send` of each frame, by its bytes and by the event that it decodes to. */
  readonly #requests = new Map<string, Trace>();

  /** Give it the traces in their order. */
  correct(trace: Trace): void {
    const { type, frame } = trace.event;
    if (type === 'ibus.send' && isBytes(frame)) return this.#note(frame, trace);
    const key = keyOf(trace);
    const request = key === undefined ? undefined : this.#requests.get(key);
    if (request && trace.time - request.time <= LONGEST_QUEUE_MS) trace.cause = request.id;
  }

  #note(frame: Uint8Array, request: Trace): void {
    for (const key of [toHex(frame), JSON.stringify(received(decodeMessage(frame)))]) {
      this.#requests.delete(key);
      this.#requests.set(key, request);
    }
    for (const key of this.#requests.keys()) {
      if (this.#requests.size <= MAX_REQUESTS) break;
      this.#requests.delete(key);
    }
  }
}

/** Of the frame that a trace shows leaving or arriving. */
function keyOf({ event, byPort }: Trace): string | undefined {
  const { type, kind, frame, frames, bytes } = event;
  const hex = (value: unknown) => (isBytes(value) ? toHex(value) : undefined);
  if (type === 'serial.write') return hex(bytes);
  if (type === 'ibus.traffic') return kind === 'sent' ? hex(frame) : undefined;
  if (type === 'ibus.framed') return Array.isArray(frames) ? hex(frames.at(-1)) : undefined;
  // A simulated wire hands its modules decoded frames.
  return byPort && type.startsWith('ibus.') ? JSON.stringify(event) : undefined;
}
