import type { PcmChunk, VideoFrame } from '../../../protocols/video/raw-formats.js';
import type { Clock, TimerHandle } from '../../kernel/clock.js';
import { PROGRESS_EVERY_MS } from './file-output.js';
import { ReadAhead } from './read-ahead.js';

/** A frame later than this is out of step with the sound, and is dropped. */
const LATE_FRAME_MS = 40;
/** Further behind than this, dropping frames will not catch up: the file's time waits instead. */
const MAX_LAG_MS = 1_000;
/** How long the last picture stays at most, in a file that claims to be longer than it is. */
const MAX_TAIL_MS = 2_000;
export const MAX_BUFFERED_CHUNKS = 25;

export interface PacerOptions {
  clock: Clock;
  frames: AsyncIterable<VideoFrame> | undefined;
  chunks: AsyncIterable<PcmChunk> | undefined;
  bufferedFrames: number;
  startMs: number;
  durationMs: number;
  /** False delivers everything in order, as fast as it is decoded. */
  paced: boolean;
  paused: boolean;
  /** Any listener may abort it, and is then the last to be called. */
  signal: AbortSignal;
  listener: {
    /** Both decoders have begun. The file's time runs from here. */
    ready(): void;
    frame(frame: VideoFrame): void;
    sound(chunk: PcmChunk): void;
    progress(positionMs: number, droppedFrames: number): void;
    ended(): void;
    failed(error: unknown): void;
  };
}

/**
 * One pass through a file from some place: hands on each frame and chunk of sound when its time
 * comes. Sound is never dropped, and never waits for a picture that is late.
 */
export class Pacer {
  readonly #frames: ReadAhead<VideoFrame>;
  readonly #chunks: ReadAhead<PcmChunk>;
  #paused: boolean;
  #isReady = false;
  /** The file's time was `positionMs` when the clock said `at`. */
  #anchor: { positionMs: number; at: number };
  #reported: { positionMs: number; at: number };
  #deliveredMs: number;
  #droppedFrames = 0;
  #timer: TimerHandle | undefined;

  constructor(private readonly options: PacerOptions) {
    const { clock, frames, chunks, bufferedFrames, signal, startMs } = options;
    this.#paused = options.paused;
    this.#deliveredMs = startMs;
    this.#anchor = this.#reported = { positionMs: startMs, at: clock.now() };
    this.#frames = new ReadAhead(frames, bufferedFrames, signal, this.#pump);
    this.#chunks = new ReadAhead(chunks, MAX_BUFFERED_CHUNKS, signal, this.#pump);
    signal.addEventListener('abort', () => clock.clearTimeout(this.#timer));
    queueMicrotask(this.#pump);
  }

  setPause(paused: boolean): void {
    this.#moveTo(this.#position());
    this.#paused = paused;
    // Later, because listeners are never called from inside a command.
    queueMicrotask(() => {
      if (this.#isReady) this.#report();
      this.#pump();
    });
  }

  #isRunning(): boolean {
    return this.#isReady && !this.#paused && !this.options.signal.aborted;
  }

  #position(): number {
    if (!this.options.paced) return this.#deliveredMs;
    const { positionMs, at } = this.#anchor;
    return positionMs + (this.#isRunning() ? this.options.clock.now() - at : 0);
  }

  #moveTo(positionMs: number): void {
    this.#anchor = { positionMs, at: this.options.clock.now() };
  }

  readonly #pump = (): void => {
    const { clock, signal, listener } = this.options;
    if (signal.aborted) return;
    clock.clearTimeout(this.#timer);
    try {
      if (!this.#isReady) this.#begin();
      while (this.#isRunning() && this.#step()) this.#reportWhenDue();
    } catch (error) {
      if (this.#isReady) this.#report();
      listener.failed(error);
    }
  };

  #begin(): void {
    const { listener, startMs, signal } = this.options;
    const [frame] = [this.#frames.peek(), this.#chunks.peek()];
    if (this.#frames.isStarved || this.#chunks.isStarved) return;
    this.#isReady = true;
    this.#moveTo(startMs);
    if (this.#paused && frame) {
      this.#frames.shift();
      listener.frame(frame);
    }
    if (!signal.aborted) listener.ready();
  }

  /** Deals with whatever is next. False when there is nothing more to do for now. */
  #step(): boolean {
    const { paced, listener } = this.options;
    const [frame, chunk] = [this.#frames.peek(), this.#chunks.peek()];
    if (this.#chunks.isStarved || (this.#frames.isStarved && !(paced && chunk))) return false;
    const next = chunk && (!frame || chunk.timeMs <= frame.timeMs) ? chunk : frame;
    const dueMs = next?.timeMs ?? this.#endMs();
    let lateMs = paced ? this.#position() - dueMs : 0;
    if (lateMs < 0) return this.#sleep(-lateMs);
    if (lateMs > MAX_LAG_MS) {
      this.#moveTo(dueMs);
      lateMs = 0;
    }
    this.#deliveredMs = Math.max(this.#deliveredMs, dueMs);
    if (chunk && next === chunk) {
      this.#chunks.shift();
      listener.sound(chunk);
    } else if (frame) {
      this.#frames.shift();
      if (lateMs > LATE_FRAME_MS) this.#droppedFrames++;
      else listener.frame(frame);
    } else {
      this.#report();
      if (this.#isRunning()) listener.ended();
      return false;
    }
    return true;
  }

  #endMs(): number {
    const { durationMs, frames, chunks } = this.options;
    return frames || chunks ? Math.min(durationMs, this.#deliveredMs + MAX_TAIL_MS) : durationMs;
  }

  #sleep(milliseconds: number): false {
    const delay = Math.min(Math.ceil(milliseconds), PROGRESS_EVERY_MS);
    this.#timer = this.options.clock.setTimeout(this.#pump, delay);
    this.#reportWhenDue();
    return false;
  }

  #reportWhenDue(): void {
    const { positionMs, at } = this.#reported;
    const passed = Math.max(this.#position() - positionMs, this.options.clock.now() - at);
    if (passed >= PROGRESS_EVERY_MS) this.#report();
  }

  #report(): void {
    const { clock, listener, signal } = this.options;
    if (signal.aborted) return;
    const dropped = this.#droppedFrames;
    this.#droppedFrames = 0;
    this.#reported = { positionMs: this.#position(), at: clock.now() };
    listener.progress(Math.round(this.#reported.positionMs), dropped);
  }
}
