import type { WindowStep } from '../../../../machines/wifi/receive-view.js';
import { formatAddress } from '../../../../protocols/wifi/address.js';
import { DEFAULT_WINDOW } from '../../../../protocols/wifi/block-ack-frames.js';
import { isBehind, sequenceDistance } from '../../../../protocols/wifi/sequence.js';
import type { LinkJournal } from '../link-journal.js';
import type { ReceivedFrame } from '../received-frame.js';
import { type ReceiverContext, settle } from '../receiver-context.js';
import { type Placement, ReorderBuffer } from './reorder-buffer.js';

/** After this long with no frame in the window, a capture may have missed half the number space. */
const LOST_TRACK_MS = 250;

interface Terms {
  tid: number;
  /** Undefined where it was not seen: the first frame then gives it. */
  start: number | undefined;
  size: number;
}

/** The frames of one agreement: it reorders them, and records why each waited. */
export class ReorderWindow {
  /** When the sender last used the agreement. */
  usedAt: number;
  readonly #buffer: ReorderBuffer<ReceivedFrame>;
  #hasStarted = false;
  #acceptedAt = 0;
  #released: number[] = [];

  constructor(
    private readonly context: ReceiverContext,
    private readonly journal: LinkJournal,
    private readonly terms: Terms,
    private readonly forward: (frame: ReceivedFrame) => void,
  ) {
    const { clock } = context.actors;
    this.usedAt = clock.now();
    const pass = (frame: ReceivedFrame): void => {
      if (context.watchWindow) this.#released.push(frame.header.sequence);
      forward(frame);
    };
    this.#buffer = new ReorderBuffer(terms.start ?? 0, terms.size, {
      pass,
      release: (frame, since, awaited, releasedBy) => {
        frame.hold = { awaited, milliseconds: clock.now() - since, releasedBy };
        journal.noteHold(frame.hold.milliseconds, releasedBy);
        pass(frame);
      },
    });
  }

  get size(): number {
    return this.#buffer.size;
  }

  get isHolding(): boolean {
    return this.#buffer.count > 0;
  }

  oldest(): number {
    return this.#buffer.oldest();
  }

  offer(frame: ReceivedFrame): Placement {
    const { sequence } = frame.header;
    const now = (this.usedAt = this.context.actors.clock.now());
    if (!this.#hasStarted && !this.#begin(sequence)) {
      this.forward(frame);
      return 'passed';
    }
    if (now - this.#acceptedAt > LOST_TRACK_MS) this.#catchUp(sequence);
    const placement = this.#buffer.offer(sequence, frame, now);
    if (placement === 'held') frame.retain();
    else if (placement !== 'passed') settle(this.context, frame, placement);
    if (placement !== 'behind-window') this.#acceptedAt = now;
    this.#picture(
      placement === 'passed' && this.#released.length > 1 ? 'filled' : placement,
      sequence,
    );
    return placement;
  }

  moveTo(start: number): void {
    this.usedAt = this.context.actors.clock.now();
    if (!this.#hasStarted && !this.#begin(start)) return;
    this.#buffer.moveTo(start, 'bar');
    this.#picture('bar');
  }

  resize(size: number): void {
    if (size < this.#buffer.size) this.releaseAll();
    this.#buffer.size = size;
  }

  releaseHeldSince(time: number): void {
    this.#buffer.releaseHeldSince(time);
    if (this.#released.length > 0) this.#picture('timeout');
  }

  releaseAll(): void {
    this.#buffer.releaseAll();
    if (this.#released.length > 0) this.#picture('ended');
  }

  /** Frames from before the agreement may still be on their way, and go round the window. */
  #begin(sequence: number): boolean {
    this.#buffer.start = this.terms.start ?? sequence;
    this.#acceptedAt = this.usedAt;
    return (this.#hasStarted = !isBehind(this.#buffer.start, sequence));
  }

  /** No sender repeats a frame from further back than a window, so such a frame is a new one. */
  #catchUp(sequence: number): void {
    const buffer = this.#buffer;
    if (!this.context.settings.infers || !isBehind(buffer.start, sequence)) return;
    if (sequenceDistance(sequence, buffer.start) <= Math.max(buffer.size, DEFAULT_WINDOW)) return;
    buffer.releaseAll();
    buffer.start = sequence;
    this.journal.note(
      'agreement',
      `TID ${this.terms.tid} goes on from ${sequence} after a gap`,
      true,
    );
  }

  #picture(what: WindowStep['what'], arrived: number | null = null): void {
    const { watchWindow, journals } = this.context;
    if (!watchWindow) return;
    const { transmitter, receiver } = this.journal;
    const { start, size } = this.#buffer;
    watchWindow({
      link: `${formatAddress(transmitter)}>${formatAddress(receiver)}`,
      tid: this.terms.tid,
      frame: journals.frame,
      what,
      arrived,
      start,
      size,
      held: this.#buffer.held(),
      released: this.#released,
    });
    this.#released = [];
  }
}
