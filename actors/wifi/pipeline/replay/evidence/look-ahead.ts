import { MAX_WINDOW } from '../../../../../protocols/wifi/block-ack-frames.js';
import type { CaptureInterface } from '../../../../../protocols/wifi/capture/capture-format.js';
import type { AirFrame } from '../../../../../protocols/wifi/capture/frame-extractor.js';
import { SEQUENCE_SPACE } from '../../../../../protocols/wifi/sequence.js';
import type { Arrival } from '../../received-frame.js';
import type { ReceiverSettings } from '../../receiver-context.js';
import { Reception } from '../../reception.js';
import { DoubleRecords } from './double-records.js';
import { ExchangeReader } from './exchange-reader.js';
import { FrameQueue } from './frame-queue.js';
import type { PendingFrame } from './pending-frame.js';
import { type ReceiverFeed, ReceiversView } from './receivers-view.js';
import type { Scoreboard } from './scoreboard.js';

/** How long a frame waits for its answer, and a gap for a repeat of what the sniffer missed. */
const ANSWER_WAIT_MS = 50;
/** Enough for a frame that follows no gap, on a link that has run a whole window without a BlockAck. */
const SHORT_WAIT_MS = 15;
/** How long a missing number waits for any word of it. */
const LONGEST_WAIT_MS = 1000;

/**
 * A receiver answers only after the frames, so a replay reads ahead: each frame waits here until
 * the capture has shown what became of it. Then it goes on as the receiver, not the sniffer, got it.
 */
export class LookAhead {
  readonly doubles = new DoubleRecords();
  readonly reader: ExchangeReader;
  readonly view: ReceiversView;
  readonly #queue = new FrameQueue();
  /** It is about to forget numbers that waiting frames need. */
  #overtaken: Scoreboard | undefined;

  constructor(settings: ReceiverSettings, feed: ReceiverFeed) {
    this.view = new ReceiversView(settings, this.#queue, feed);
    this.reader = new ExchangeReader(settings.infers, {
      advanced: (scoreboard) => {
        if (isOvertaken(scoreboard)) this.#overtaken = scoreboard;
      },
      moved: (...move) => this.view.scheduleMove(...move),
    });
  }

  push(frame: AirFrame, arrival: Arrival, source: CaptureInterface): void {
    const queue = this.#queue;
    const pending = queue.add(frame, arrival);
    if (this.doubles.isDouble(frame, arrival.time, source))
      arrival.reception = Reception.recordedTwice;
    else this.reader.read(pending);
    if (this.#overtaken) {
      while (isOvertaken(this.#overtaken)) this.view.release(queue.shift());
      this.#overtaken = undefined;
    }
    for (let first; (first = queue.first) && (isReady(first, arrival.time) || queue.isFull);) {
      this.view.release(queue.shift());
    }
  }

  /** The chunk that the waiting frames lie in is about to go. */
  retain(): void {
    this.#queue.retain();
  }

  /** No more is coming for now, so each frame is judged by what is known. */
  drain(): void {
    while (this.#queue.first) this.view.release(this.#queue.shift());
    this.view.finish();
  }
}

function isOvertaken({ queued, queuedFrom, top }: Scoreboard): boolean {
  return queued > 0 && top - queuedFrom > SEQUENCE_SPACE / 2;
}

function isReady(pending: PendingFrame, now: number): boolean {
  const { scoreboard, index, gapStart, arrival } = pending;
  if (!scoreboard || scoreboard.isClosed) return true;
  const age = now - arrival.time;
  const needsOnlyAck = !scoreboard.isAggregated && index - scoreboard.first > MAX_WINDOW;
  if (gapStart === index && needsOnlyAck && age > SHORT_WAIT_MS) return true;
  if (age < ANSWER_WAIT_MS && (gapStart < index || !pending.isAnswered)) return false;
  if (age >= LONGEST_WAIT_MS) return true;
  if (arrival.reception & Reception.missed && !scoreboard.isDecided(index)) return false;
  let decided = Math.max(pending.decidedUpTo, index - MAX_WINDOW);
  while (decided < index && scoreboard.isDecided(decided)) decided++;
  pending.decidedUpTo = decided;
  return decided === index;
}
