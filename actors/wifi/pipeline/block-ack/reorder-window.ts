import type { WindowStep } from '../../../../machines/wifi/receive-view.js';
import { formatAddress } from '../../../../protocols/wifi/address.js';
import { DEFAULT_WINDOW } from '../../../../protocols/wifi/block-ack-frames.js';
import { Flag } from '../../../../protocols/wifi/mac-header.js';
import type { TemporalKey } from '../../../../protocols/wifi/security/temporal-key.js';
import { isBehind, sequenceAfter, sequenceDistance } from '../../../../protocols/wifi/sequence.js';
import type { LinkJournal } from '../link-journal.js';
import type { ReceivedFrame } from '../received-frame.js';
import { type ReceiverContext, settle } from '../receiver-context.js';
import { Reception, type WindowEvidence } from '../reception.js';
import { type Placement, type Release, ReorderBuffer } from './reorder-buffer.js';
import type { StrayRun } from './window-incidents.js';

/** After this long with no frame at all, a capture may have missed half the number space. */
const LOST_TRACK_MS = 250;

interface Terms {
  tid: number;
  /** Undefined where it was not seen: the first frame then gives it. */
  start: number | undefined;
  size: number;
}

/** A number that the receiver has, but the capture lacks, takes its place in the window as this. */
const UNSEEN = undefined;

/** The frames of one agreement: it reorders them, and records why each waited. */
export class ReorderWindow {
  /** When the sender last used the agreement. */
  usedAt: number;
  readonly #buffer: ReorderBuffer<ReceivedFrame | undefined>;
  #hasStarted = false;
  #startedAt = 0;
  #frameAt = 0;
  #newestKey: TemporalKey | undefined;
  #newestPacketNumber = 0;
  /** The frames that have lain far behind the window since it last took one. */
  #strays: StrayRun | undefined;
  #released: number[] = [];

  constructor(
    private readonly context: ReceiverContext,
    private readonly journal: LinkJournal,
    private readonly terms: Terms,
    private readonly forward: (frame: ReceivedFrame) => void,
  ) {
    this.usedAt = context.actors.clock.now();
    this.#buffer = new ReorderBuffer(terms.size, {
      pass: (frame) => this.#pass(frame),
      release: (release) => this.#release(release),
    });
    if (terms.start !== undefined) this.#buffer.restartAt(terms.start, 'ended');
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
    if (!this.#hasStarted && !this.begin(sequence)) return this.#passBeforeStart(frame);
    if (now - this.#frameAt > LOST_TRACK_MS) this.#catchUp(frame);
    this.#frameAt = now;
    const isRetry = frame.header.has(Flag.retry);
    let placement = this.#buffer.offer(sequence, frame, now);
    if (placement === 'behind-window') placement = this.#refuse(frame);
    else if (placement === 'duplicate') settle(this.context, frame, placement);
    else {
      if (placement === 'held') frame.retain();
      this.#noteTaken(frame);
    }
    if (this.context.watchWindow) {
      const hasFilled = placement === 'passed' && this.#released.length > 1;
      this.#picture(hasFilled ? 'filled' : placement, sequence, isRetry);
    }
    return placement;
  }

  /** Frames from before the agreement may still be on their way, so the first may not count. */
  begin(sequence: number): boolean {
    if (this.#hasStarted) return true;
    if (this.terms.start === undefined) this.#buffer.restartAt(sequence, 'ended');
    this.#startedAt = this.#frameAt = this.context.actors.clock.now();
    return (this.#hasStarted = !isBehind(this.#buffer.start, sequence));
  }

  inform({ type, sequence, count }: WindowEvidence): void {
    if (type === 'requested') return this.moveTo(sequence);
    if (!this.#hasStarted && this.terms.start === undefined) return;
    const buffer = this.#buffer;
    if (type === 'received') {
      for (let done = 0; done < count; done++) this.#takeUnseen(sequenceAfter(sequence, done));
    } else if (type === 'missing') {
      buffer.markMissing(sequence);
      this.#picture('missing', sequence);
    } else if (type === 'advanced') {
      buffer.restartAt(sequence, 'overrun');
      this.#hasStarted = true;
    } else if (this.#hasStarted && this.#isFarBehind(sequence)) this.#resumeAt(sequence);
  }

  moveTo(start: number): void {
    this.usedAt = this.context.actors.clock.now();
    if (!this.begin(start)) return;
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

  #takeUnseen(sequence: number): void {
    if (!this.begin(sequence)) return;
    this.usedAt = this.context.actors.clock.now();
    const placement = this.#buffer.offer(sequence, UNSEEN, this.usedAt);
    if (placement === 'passed' || placement === 'held') this.#picture('unseen', sequence);
  }

  #noteTaken({ key, packetNumber = 0 }: ReceivedFrame): void {
    this.#strays = undefined;
    if (key === this.#newestKey && packetNumber < this.#newestPacketNumber) return;
    this.#newestKey = key;
    this.#newestPacketNumber = packetNumber;
  }

  /** How many frames its sender has protected since the newest one taken. Undefined if unknown. */
  #packetsSinceNewest({ key, packetNumber }: ReceivedFrame): number | undefined {
    if (!key || key !== this.#newestKey || packetNumber === undefined) return undefined;
    return packetNumber - this.#newestPacketNumber;
  }

  #pass(frame: ReceivedFrame | undefined): void {
    if (!frame) return;
    if (this.context.watchWindow) this.#released.push(frame.header.sequence);
    this.forward(frame);
  }

  #release({ slots, hole, isKnownMissing, cause }: Release<ReceivedFrame | undefined>): void {
    const now = this.context.actors.clock.now();
    const { tid } = this.terms;
    const stall = {
      tid,
      awaited: hole,
      frames: 0,
      firstFrame: Infinity,
      lastFrame: 0,
      milliseconds: 0,
    };
    for (const { item: frame, since, awaited } of slots) {
      if (!frame) continue;
      const milliseconds = now - since;
      stall.frames++;
      stall.firstFrame = Math.min(stall.firstFrame, frame.arrival.number);
      stall.lastFrame = Math.max(stall.lastFrame, frame.arrival.number);
      stall.milliseconds = Math.max(stall.milliseconds, milliseconds);
      // The hole that it first waited for may have been filled long before this one is given up.
      frame.hold = {
        awaited: cause === 'filled' ? awaited : hole,
        milliseconds,
        releasedBy: cause,
      };
      frame.isHoldUndecided = !isKnownMissing;
      this.journal.noteHold(milliseconds, cause);
      this.#pass(frame);
    }
    if (stall.frames === 0) return;
    this.journal.incidents.noteStall({ ...stall, releasedBy: cause, confirmed: isKnownMissing });
  }

  #passBeforeStart(frame: ReceivedFrame): Placement {
    if (sequenceDistance(frame.header.sequence, this.#buffer.start) > this.size) {
      this.#noteStray('before-start', frame);
    }
    this.forward(frame);
    return 'passed';
  }

  /** For a frame behind the window: a harmless repeat, or one that is lost. */
  #refuse(frame: ReceivedFrame): Placement {
    const { context } = this;
    const { header, arrival } = frame;
    const buffer = this.#buffer;
    const isFar = this.#isFarBehind(header.sequence);
    const hasArrived = buffer.hasArrived(header.sequence) && !isFar;
    const isRetry = header.has(Flag.retry);
    if (!isFar && !hasArrived && this.#isBeforeGuessedStart()) {
      buffer.setArrived(header.sequence, true);
      this.forward(frame);
      return 'passed';
    }
    if (arrival.reception & Reception.standsIn && !hasArrived) {
      // Its retry came at some time up to now, so only this much is sure.
      settle(context, frame, 'not-received');
      return 'behind-window';
    }
    const isNew = (this.#packetsSinceNewest(frame) ?? 0) > 0 && !isRetry;
    const placement = hasArrived && isRetry ? 'duplicate' : 'behind-window';
    frame.isLost = !hasArrived || isNew;
    if (isFar || (hasArrived && isNew)) this.#noteStray('dropped', frame);
    else if (frame.isLost) this.journal.incidents.noteLate(arrival.number);
    buffer.setArrived(header.sequence, true);
    settle(context, frame, placement);
    return placement;
  }

  /** A start that was taken from the first frame may lie past a hole that the receiver still has. */
  #isBeforeGuessedStart(): boolean {
    const waited = this.usedAt - this.#startedAt;
    return this.terms.start === undefined && waited < this.context.settings.reorderTimeoutMs;
  }

  /** No sender repeats a frame from further back than a window, so such a frame is a new one. */
  #isFarBehind(sequence: number): boolean {
    const { start, size } = this.#buffer;
    const distance = sequenceDistance(sequence, start);
    return isBehind(start, sequence) && distance > Math.max(size, DEFAULT_WINDOW);
  }

  #noteStray(kind: StrayRun['kind'], { header, arrival }: ReceivedFrame): void {
    const { tid } = this.terms;
    const run = { kind, tid, windowStart: this.#buffer.start, firstSequence: header.sequence };
    this.#strays = this.journal.incidents.noteStray(this.#strays, run, arrival);
    if (this.#strays.frames > 1 || kind !== 'before-start') return;
    const text = `TID ${tid} data is numbered ${header.sequence}, behind the ADDBA's start of ${run.windowStart}`;
    this.journal.note('agreement', text);
  }

  /** After a pause, a number far behind may be far ahead, unless there is proof that it is not. */
  #catchUp(frame: ReceivedFrame): void {
    const { sequence } = frame.header;
    if (!this.context.settings.infers || !this.#isFarBehind(sequence)) return;
    if (this.#strays && this.#strays.frames > 1) return;
    const skipped = sequenceDistance(this.#buffer.start, sequence);
    if ((this.#packetsSinceNewest(frame) ?? skipped) >= skipped) this.#resumeAt(sequence);
  }

  #resumeAt(sequence: number): void {
    const { tid } = this.terms;
    const { journals } = this.context;
    this.journal.incidents.noteJump({
      tid,
      from: this.#buffer.start,
      to: sequence,
      frame: journals.frame,
    });
    this.#buffer.restartAt(sequence, 'ended');
    this.journal.note('agreement', `TID ${tid} goes on from ${sequence} after a gap`, true);
  }

  #picture(what: WindowStep['what'], arrived: number | null = null, isRetry = false): void {
    const { watchWindow, journals, actors } = this.context;
    if (!watchWindow) return;
    const { transmitter, receiver } = this.journal;
    const { start, size } = this.#buffer;
    watchWindow({
      link: `${formatAddress(transmitter)}>${formatAddress(receiver)}`,
      tid: this.terms.tid,
      frame: journals.frame,
      time: actors.clock.now(),
      what,
      arrived,
      isRetry,
      start,
      size,
      held: this.#buffer.held(),
      released: this.#released,
    });
    this.#released = [];
  }
}
