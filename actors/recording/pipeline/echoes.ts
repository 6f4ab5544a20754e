// Finds the bridge's own frames among the adapter's reads. A replay that writes other frames than
// were recorded must not take the recorded echoes for collisions, or for frames from the car.
import { OWN_GAP_MS } from '../../../machines/ibus/timing.js';
import { isFrame } from '../../../protocols/ibus/frame.js';
import { isBytes } from '../../../protocols/inspector/tagged-json.js';
import { type Echo, type Entry, type InputEntry, timeOf } from './format.js';

/** The transceiver pauses after each frame of its own, so this timer follows an echo. */
const PAUSE_TIMER = 'xstate.after.ownGap.';
/** This one follows a collision. */
const RETRY_TIMER = 'xstate.after.backOff.';
/** With this one it has sent a frame without waiting for an echo. */
const NO_ECHO_TIMER = 'xstate.after.wireTime.';
/** Longer than from a write to the end of the pause after it. */
const LOOK_AHEAD_MS = 250;
/** In case the time stands still. */
const MAX_HELD_ENTRIES = 1_000;
/** Source, length, destination and command: what masking leaves of any frame. */
const HEAD_BYTES = 4;

/** The bytes of a read from the I-Bus adapter. */
export function busBytesOf(entry: Entry): Uint8Array | undefined {
  if ('checkpoint' in entry || entry.input.kind !== 'event') return undefined;
  const { type, bytes } = entry.input.event as { type: string; bytes?: unknown };
  return type === 'serial.data' && isBytes(bytes) ? bytes : undefined;
}

/** Passes entries on a little later, with `nextEcho` and `echoPart` filled in. */
export class EchoMarker {
  readonly #held: Entry[] = [];
  /** The held reads since the last frame of the bridge. */
  #reads: InputEntry[] = [];

  push(entries: readonly Entry[]): Entry[] {
    return entries.flatMap((entry) => {
      const oldest = timeOf(entry) - LOOK_AHEAD_MS;
      const ready: Entry[] = [];
      while (this.#held[0] && (timeOf(this.#held[0]) < oldest || this.#isFull)) {
        if (this.#held[0] === this.#reads[0]) this.#reads.shift();
        ready.push(...this.#held.splice(0, 1));
      }
      this.#held.push(entry);
      if (!('checkpoint' in entry)) this.#note(entry);
      return ready;
    });
  }

  end(): Entry[] {
    return this.#held.splice(0);
  }

  get #isFull(): boolean {
    return this.#held.length >= MAX_HELD_ENTRIES;
  }

  #note(entry: InputEntry): void {
    const { input } = entry;
    if (busBytesOf(entry)) this.#reads.push(entry);
    if (input.kind !== 'timer' || input.actor !== 'transceiver') return;
    // A real timer may also be a fraction of a millisecond early.
    const pausedBy = entry.time - OWN_GAP_MS + 1;
    if (input.eventType.startsWith(PAUSE_TIMER))
      this.#mark(this.#reads.filter(({ time }) => time <= pausedBy));
    else if (input.eventType.startsWith(RETRY_TIMER))
      this.#announce('collision', this.#reads.at(-1));
    else if (!input.eventType.startsWith(NO_ECHO_TIMER)) return;
    this.#reads = [];
  }

  /** The echo is the first frame that ends in the last of these reads. */
  #mark(reads: InputEntry[]): void {
    const last = reads.at(-1);
    if (!last) return;
    const chunks = reads.map((read) => busBytesOf(read) ?? new Uint8Array());
    const stream = Buffer.concat(chunks);
    const lastStart = stream.length - (chunks.at(-1)?.length ?? 0);
    const endFrom = (start: number): number => start + (stream[start + 1] ?? 0) + 2;
    const start = stream.findIndex(
      (_, at) => endFrom(at) > lastStart && isFrame(stream.subarray(at, endFrom(at))),
    );
    if (start < 0) return;

    const echo: Echo = { head: [...stream.subarray(start, start + HEAD_BYTES)], time: last.time };
    let chunkStart = 0;
    for (const [index, read] of reads.entries()) {
      const chunkEnd = chunkStart + (chunks[index]?.length ?? 0);
      const [from, to] = [Math.max(start, chunkStart), Math.min(endFrom(start), chunkEnd)];
      if (from < to)
        read.echoPart = { echo, at: from - chunkStart, from: from - start, to: to - start };
      chunkStart = chunkEnd;
    }
    this.#announce(echo, last);
  }

  #announce(echo: InputEntry['nextEcho'], last: InputEntry | undefined): void {
    for (const entry of this.#held.slice(0, last ? this.#held.indexOf(last) + 1 : 0)) {
      if (!('checkpoint' in entry)) entry.nextEcho ??= echo;
    }
  }
}
