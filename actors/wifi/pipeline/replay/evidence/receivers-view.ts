import { MAX_WINDOW } from '../../../../../protocols/wifi/block-ack-frames.js';
import type { AirFrame } from '../../../../../protocols/wifi/capture/frame-extractor.js';
import { sequenceAfter } from '../../../../../protocols/wifi/sequence.js';
import type { Arrival } from '../../received-frame.js';
import type { ReceiverSettings } from '../../receiver-context.js';
import { Reception, type WindowEvidence } from '../../reception.js';
import type { FrameQueue } from './frame-queue.js';
import { copyOf, type PendingFrame } from './pending-frame.js';
import type { Scoreboard, Stream } from './scoreboard.js';
import type { Moment } from './sighting.js';

/** Where the frames and the evidence go. */
export interface ReceiverFeed {
  /** The frame may wait there for a batch. */
  receive(frame: AirFrame, arrival: Arrival): void;
  flush(): void;
  inform(stream: Stream, evidence: WindowEvidence, at: Moment): void;
}

interface Copy {
  frame: AirFrame;
  arrival: Arrival;
}

type DatedEvidence = WindowEvidence & { stream: Stream; at: Moment };

/** Turns what the sniffer recorded into what each receiver got, in the receiver's order. */
export class ReceiversView {
  /** What happened at places that the queue has yet to reach, the nearest first. */
  readonly #scheduled: { at: Moment; run: () => void }[] = [];
  /** Evidence waits here for the frames before it, which are still in the lower MAC's ring. */
  #evidence: DatedEvidence[] = [];
  #informed = 0;
  readonly #ownStamps = new Map<number, number>();

  constructor(
    private readonly settings: ReceiverSettings,
    private readonly queue: FrameQueue,
    private readonly feed: ReceiverFeed,
  ) {}

  release(pending: PendingFrame): void {
    const { scoreboard, frame, arrival } = pending;
    if (this.#scheduled.length > 0) this.#runUpTo(arrival.number);
    if (scoreboard) {
      scoreboard.dequeue(pending);
      if (pending.isSpent) return;
      if (pending.gapStart < pending.index) this.#explainGap(pending, scoreboard);
      if (!pending.isAnswered && scoreboard.wasMissed(pending, this.settings.infers)) {
        arrival.reception |= Reception.missed | Reception.aggregated;
      }
      if (arrival.reception & Reception.missed) return this.#releaseMissed(pending, scoreboard);
    }
    this.feed.receive(frame, arrival);
  }

  scheduleMove(stream: Stream, type: 'requested' | 'advanced', start: number, at: Moment): void {
    this.#schedule(at, () => this.#tell(stream, type, start, at));
  }

  /** Must be called as each frame leaves the ring. */
  informBefore({ number, reception }: Arrival): void {
    if (this.#informed < this.#evidence.length && !(reception & Reception.standsIn))
      this.#informUpTo(number);
  }

  finish(): void {
    this.#runUpTo(Infinity);
    this.#catchUp();
  }

  /** A frame that stands in arrives at the time of the copy that counted. This gives its own, once. */
  takeOwnStamp({ number, stamp, reception }: Arrival): number {
    if (!(reception & Reception.standsIn)) return stamp;
    const own = this.#ownStamps.get(number) ?? stamp;
    this.#ownStamps.delete(number);
    return own;
  }

  #explainGap(pending: PendingFrame, scoreboard: Scoreboard): void {
    const { index, gapStart, arrival } = pending;
    const { stream } = scoreboard;
    const answered = Reception.aggregated | Reception.acknowledged;
    if (pending.isRestart && this.settings.infers && (arrival.reception & answered) === answered) {
      this.#tell(stream, 'restarted', index, arrival);
    }
    const from = Math.max(gapStart, index - MAX_WINDOW);
    if (from > Math.max(gapStart, scoreboard.first) && scoreboard.isAggregated)
      this.#tell(stream, 'advanced', from, arrival);
    for (let each = from; each < index; each++) {
      const verdict = scoreboard.judgeGap(each, this.settings.infers);
      if (verdict === 'received') this.#supply(scoreboard, each, arrival);
      else if (verdict === 'missing') {
        // Where the sniffer has a copy, that one waits for the retry, so that it can stand in.
        if (scoreboard.isSeen(each)) this.#tell(stream, 'missing', each, arrival);
        else this.#awaitRetry(scoreboard, each, arrival, undefined);
      }
    }
    this.#runUpTo(arrival.number);
  }

  #releaseMissed(pending: PendingFrame, scoreboard: Scoreboard): void {
    const { frame, arrival, index } = pending;
    // After the frame, which may be the one that opens the window.
    const after = { ...arrival, number: arrival.number + 1 };
    if (!this.#awaitRetry(scoreboard, index, after, pending)) this.feed.receive(frame, arrival);
  }

  /** Says whether a retry that the sniffer missed is coming, for which `missed` will stand in. */
  #awaitRetry(
    scoreboard: Scoreboard,
    index: number,
    now: Moment,
    missed: Copy | undefined,
  ): boolean {
    const retry = scoreboard.takeUnseenRetry(index);
    const isBelieved = retry !== undefined && (this.settings.infers || scoreboard.isDecided(index));
    const knownForMs = (retry?.uncertainAfter ?? Infinity) - now.time;
    if (!isBelieved || knownForMs >= this.settings.reorderTimeoutMs)
      this.#tell(scoreboard.stream, 'missing', index, now);
    if (!isBelieved) return false;
    const at = retry.before.number >= now.number ? retry.before : now;
    const copy = missed && { frame: copyOf(missed.frame), arrival: missed.arrival };
    this.#schedule(at, () =>
      copy ? this.#standIn(copy, at) : this.#supply(scoreboard, index, at),
    );
    return true;
  }

  /** The receiver got the number here. If the sniffer has a later repeat, its content is not lost. */
  #supply(scoreboard: Scoreboard, index: number, at: Moment): void {
    const repeat = scoreboard.isSeen(index)
      ? this.queue.find(
          (each) => each.scoreboard === scoreboard && each.index === index && !each.isSpent,
        )
      : undefined;
    if (!repeat) return this.#tell(scoreboard.stream, 'received', index, at);
    repeat.isSpent = true;
    this.#standIn(repeat, at);
  }

  #standIn({ frame, arrival }: Copy, { time, stamp }: Moment): void {
    // Its number says nothing of its place, so all that comes before it must be done.
    this.#catchUp();
    this.#ownStamps.set(arrival.number, arrival.stamp);
    const reception = Reception.standsIn | Reception.aggregated | Reception.acknowledged;
    this.feed.receive(frame, { ...arrival, time, stamp, reception });
  }

  #tell(stream: Stream, type: WindowEvidence['type'], index: number, at: Moment): void {
    const sequence = sequenceAfter(0, index);
    const last = this.#evidence.length > this.#informed ? this.#evidence.at(-1) : undefined;
    const isRun =
      type === 'received' && last?.type === type && last.stream === stream && last.at === at;
    if (isRun && sequenceAfter(last.sequence, last.count) === sequence) last.count++;
    else this.#evidence.push({ type, sequence, count: 1, stream, at });
  }

  #catchUp(): void {
    this.feed.flush();
    this.#informUpTo(Infinity);
  }

  #informUpTo(number: number): void {
    for (let next; (next = this.#evidence[this.#informed]) && next.at.number <= number;) {
      this.#informed++;
      this.feed.inform(next.stream, next, next.at);
    }
    if (this.#informed < MAX_WINDOW) return;
    this.#evidence = this.#evidence.slice(this.#informed);
    this.#informed = 0;
  }

  #schedule(at: Moment, run: () => void): void {
    const place = this.#scheduled.findLastIndex((each) => each.at.number <= at.number) + 1;
    this.#scheduled.splice(place, 0, { at, run });
  }

  #runUpTo(number: number): void {
    for (let next; (next = this.#scheduled[0]) && next.at.number <= number;) {
      this.#scheduled.shift();
      next.run();
    }
  }
}
