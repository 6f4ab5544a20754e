import type { MacAddress } from '../../../../../protocols/wifi/address.js';
import type { BlockAckReader } from '../../../../../protocols/wifi/block-ack-control.js';
import { MAX_WINDOW } from '../../../../../protocols/wifi/block-ack-frames.js';
import { SEQUENCE_SPACE } from '../../../../../protocols/wifi/sequence.js';
import { Reception } from '../../reception.js';
import { Known, KnownNumbers } from './known-numbers.js';
import type { Moment, Sighting } from './sighting.js';

/** Longer than any A-MPDU with its answer. */
const LONGEST_BURST_MS = 10;
/** A sender repeats a missing frame sooner than this, unless something keeps it off the air. */
const PROMPT_RETRY_MS = 50;
/** A sniffer that hears the answer to a BAR has hardly missed the Acks of this many tries. */
const FUTILE_TRIES = 3;
const SHORTEST_WINDOW = 64;

export interface Stream {
  transmitter: MacAddress;
  receiver: MacAddress;
  tid: number;
}

/** When a retry that the sniffer missed reached the receiver. */
export interface UnseenRetry {
  before: Moment;
  /** Set if it could as well have come at any time after this one, or never. */
  uncertainAfter?: number | undefined;
}

/** One TID of one link, as the sniffer saw it and as the receiver's answers describe it. */
export class Scoreboard {
  /** One past the highest number that the sniffer has seen. */
  next: number;
  /** Earlier numbers may have been sent before the capture began. */
  readonly first: number;
  isAggregated = false;
  /** The dialog token of the ADDBA request that began it, if one did. */
  agreedToken: number | undefined;
  /** The numbering has begun anew on another scoreboard, so this one learns nothing more. */
  isClosed = false;
  lastFrameAt = -Infinity;
  /** How many of the sender's Acks had answered no captured frame, at its last frame here. */
  spareAcksAtLastFrame = 0;
  /** How many of its frames the look-ahead queue has, and an index that none of them is far below. */
  queued = 0;
  queuedFrom = 0;

  readonly #known: KnownNumbers;
  /** The numbers that the receiver lacks, each with the BlockAck that last said so. */
  readonly #lacking = new Map<number, Moment>();
  readonly #unseenRetries = new Map<number, UnseenRetry>();
  #firstUnanswered: Sighting | undefined;
  #lastUnanswered: Sighting | undefined;
  #burstStart: Moment | undefined;
  #burstIndex = 0;
  #impliedUpTo: number;
  #missed = 0;
  #isAnswerRequested = false;
  /** A partial-state receiver (802.11-2020, 10.25.6.4) clears the bits of frames that it has. */
  #forgets = false;
  /** Some receivers keep an earlier agreement's bits, and so acknowledge what was never sent. */
  #runsAhead = false;

  /** With `isStart` the numbering is known to begin at `sequence`. */
  constructor(
    readonly stream: Stream,
    sequence: number,
    isStart: boolean,
  ) {
    this.first = this.#impliedUpTo = SEQUENCE_SPACE + sequence;
    this.#known = new KnownNumbers(this.first - 1, (index) => {
      this.#lacking.delete(index);
      this.#unseenRetries.delete(index);
    });
    this.next = isStart ? this.first : this.first - MAX_WINDOW;
  }

  /** The highest number that the sniffer has seen or heard of. */
  get top(): number {
    return this.#known.top;
  }

  /** Numbers that reached the receiver, and of which the sniffer has no copy. */
  get missedBySniffer(): number {
    let unsent = 0;
    for (let index = this.next; this.#runsAhead && index <= this.top; index++) {
      if (this.#known.has(index, Known.acknowledged)) unsent++;
    }
    return this.#missed - unsent;
  }

  indexOf(sequence: number): number {
    return this.#known.indexOf(sequence);
  }

  /** Whether a frame lies so far back that it can be no repeat. */
  isRestartedBy(index: number, isRetry: boolean, isAfterPause: boolean): boolean {
    if (this.top - index > MAX_WINDOW) return true;
    if (isRetry || index >= Math.max(this.next, this.first)) return false;
    const isAwaited = index >= this.first && !this.#known.has(index, Known.present);
    return !isAwaited && (isAfterPause || this.top - index > SHORTEST_WINDOW);
  }

  noteFrame(pending: Sighting, index: number, isRetry: boolean): void {
    const { next } = this;
    pending.index = index;
    pending.gapStart = pending.decidedUpTo = Math.min(next, index);
    if (this.queued++ === 0) this.queuedFrom = index;
    this.lastFrameAt = pending.arrival.time;
    if (!this.#burstStart) {
      this.#burstStart = pending.arrival;
      this.#burstIndex = index;
    }
    this.#known.reach(index);
    const known = this.#known.at(index);
    this.#known.add(index, Known.seen | Known.present);
    if (index >= next) this.next = index + 1;
    if (known & Known.acknowledged) {
      pending.arrival.reception |= Reception.acknowledged;
      if (known & Known.seen || index < this.first) return;
      this.#missed--;
      this.#runsAhead ||= !isRetry && index >= next;
      return;
    }
    if (index < next || known !== 0) this.#noteLaterCopy(pending, known, isRetry, next);
    if (this.#lastUnanswered) this.#lastUnanswered.nextUnanswered = pending;
    else this.#firstUnanswered = pending;
    this.#lastUnanswered = pending;
  }

  /** The frame leaves the look-ahead queue, and takes no later answer. */
  dequeue(pending: Sighting): void {
    this.queued--;
    this.queuedFrom = pending.index;
    const { nextUnanswered } = pending;
    // One dead frame in the old heap would keep the whole chain after it alive.
    pending.nextUnanswered = undefined;
    if (this.#firstUnanswered !== pending) return;
    this.#firstUnanswered = nextUnanswered;
    if (!this.#firstUnanswered) this.#lastUnanswered = undefined;
  }

  /** An Ack followed the frame at this index. */
  noteAck(index: number, at: Moment): void {
    this.#acknowledge(index, at, false);
    this.#answerFrames(0);
  }

  /** A Multi-STA BlockAck says that the whole of the last A-MPDU arrived. */
  noteAllAcknowledged(at: Moment): void {
    if (at.time - this.lastFrameAt > LONGEST_BURST_MS || !this.#burstStart) return;
    const isOneBurst = at.time - this.#burstStart.time <= LONGEST_BURST_MS;
    for (let index = isOneBurst ? this.#burstIndex : this.next - 1; index < this.next; index++) {
      const isPartOfIt =
        this.#known.has(index, Known.present) || !this.#known.has(index, Known.lacked);
      if (isPartOfIt) this.#acknowledge(index, at, false);
    }
    this.#answerFrames(Reception.aggregated);
  }

  /** An Ack answered no captured frame. Says whether a retry was due here, to which it may belong. */
  noteSpareAck(at: Moment): boolean {
    for (const [index, lackedAt] of this.#lacking) {
      if (at.time - lackedAt.time > PROMPT_RETRY_MS) continue;
      this.#lacking.delete(index);
      this.#unseenRetries.set(index, { before: at });
      return true;
    }
    return false;
  }

  /** The sender has had as many Acks as it has skipped numbers before this frame. */
  noteGapAcknowledged({ gapStart, index }: Sighting): void {
    for (let each = gapStart; each < index; each++) this.#known.add(each, Known.implied);
  }

  /** A BAR. Says whether it leaps so far that a window, going by the frames alone, would not follow. */
  noteRequest(start: number): boolean {
    this.#isAnswerRequested = true;
    const end = Math.min(this.indexOf(start), this.top + MAX_WINDOW);
    this.#known.reach(end - 1);
    for (let index = Math.max(this.#impliedUpTo, end - MAX_WINDOW); index < end; index++) {
      this.#known.add(index, Known.abandoned);
      this.#lacking.delete(index);
    }
    if (!this.isAggregated || end - Math.max(this.next, this.first) <= MAX_WINDOW) return false;
    this.next = end;
    return true;
  }

  noteBlockAck(bitmap: BlockAckReader, at: Moment): void {
    const start = this.indexOf(bitmap.start);
    let highest = bitmap.size - 1;
    while (highest >= 0 && !bitmap.isSet(highest)) highest--;
    this.isAggregated = true;
    this.#known.reach(start + highest);
    this.#noteStart(start, at);

    let news = 0;
    for (let place = 0; place <= highest; place++) {
      const wasAcknowledged = this.#known.has(start + place, Known.acknowledged);
      if (!bitmap.isSet(place)) this.#forgets ||= wasAcknowledged;
      else if (!wasAcknowledged) news++;
    }
    // A record that a partial-state receiver has just made ends with the newest frame.
    let isBelieved = highest < bitmap.size - 1;
    const end = Math.min(Math.max(highest + 1, this.next - start), bitmap.size);
    for (let place = 0; place < end; place++) {
      const index = start + place;
      // Some sniffers record an answer late, after frames that it knew nothing of.
      if (place > highest) isBelieved = news > 0 || this.#isAnswerRequested;
      if (bitmap.isSet(place)) {
        isBelieved = true;
        this.#acknowledge(index, at, news > 1);
      } else if (!this.#known.has(index, Known.acknowledged)) {
        if (isBelieved && !this.#forgets) this.#lack(index, at);
        else this.#known.add(index, Known.doubted);
      }
    }
    // Had a later number arrived, the bitmap would reach it; but the snap length may have cut it.
    for (
      let index = Math.max(start + end, this.next - MAX_WINDOW);
      index < this.next && news > 0;
      index++
    ) {
      this.#known.add(index, Known.doubted);
    }
    this.#isAnswerRequested = false;
    this.#answerFrames(Reception.aggregated);
  }

  /** Whether no later frame can change what became of the number. */
  isDecided(index: number): boolean {
    const final = Known.present | Known.acknowledged | Known.abandoned;
    return index < this.first || this.#known.has(index, final);
  }

  /** For a number that the sniffer had not seen in its turn. `infers` admits what is only implied. */
  judgeGap(index: number, infers: boolean): 'received' | 'missing' | undefined {
    const known = this.#known.at(index);
    if (known & Known.late || (known & Known.lacked && index >= this.first)) return 'missing';
    if (known & Known.acknowledged) return 'received';
    if (!infers || !(known & Known.implied) || known & Known.abandoned) return undefined;
    this.#missed++;
    this.#known.add(index, Known.acknowledged);
    return 'received';
  }

  isSeen(index: number): boolean {
    return this.#known.has(index, Known.seen);
  }

  /** For a frame that got no answer of its own: whether what followed shows that it was lost. */
  wasMissed({ index, isRepeated, unansweredTries }: Sighting, infers: boolean): boolean {
    const known = this.#known.at(index);
    if (isRepeated && known & Known.doubted) return true;
    if (!infers || (!this.isAggregated && this.agreedToken === undefined)) return false;
    // A sender repeats single frames because their answers were missing. But where the receiver
    // says nothing of the number, it may just be out of the sniffer's range.
    if (isRepeated && known & (Known.acknowledged | Known.lacked)) return true;
    const givenUp = Known.abandoned | Known.implied;
    return unansweredTries >= FUTILE_TRIES && (known & (givenUp | Known.acknowledged)) === givenUp;
  }

  /** Only the first to ask gets it. */
  takeUnseenRetry(index: number): UnseenRetry | undefined {
    const retry = this.#unseenRetries.get(index);
    this.#unseenRetries.delete(index);
    return retry;
  }

  #noteLaterCopy(pending: Sighting, known: number, isRetry: boolean, next: number): void {
    const { index } = pending;
    this.#lacking.delete(index);
    this.#unseenRetries.delete(index);
    if (!(known & Known.seen) && index < next) this.#known.add(index, Known.late);
    const isOutOfOrder = index < next - 1 || (known & Known.lacked) !== 0;
    if (!(known & Known.present)) return;
    const matters = (known & Known.doubted) !== 0 || (isRetry && isOutOfOrder);
    const copies = [pending];
    for (let each = this.#firstUnanswered; each; each = each.nextUnanswered) {
      if (each.index !== index) continue;
      each.isRepeated ||= matters;
      copies.push(each);
    }
    if (isRetry) for (const copy of copies) copy.unansweredTries = copies.length;
  }

  /** Many receivers begin the bitmap at the first frame that they got, so this proves little. */
  #noteStart(start: number, at: Moment): void {
    for (let index = Math.max(this.#impliedUpTo, start - MAX_WINDOW); index < start; index++) {
      this.#known.add(index, Known.implied);
      const lackedAt = this.#lacking.get(index);
      if (!lackedAt) continue;
      this.#lacking.delete(index);
      this.#unseenRetries.set(index, { before: at, uncertainAfter: lackedAt.time });
    }
    this.#impliedUpTo = Math.max(this.#impliedUpTo, start);
  }

  #acknowledge(index: number, at: Moment, isAmongOthers: boolean): void {
    const known = this.#known.at(index);
    if (known & Known.acknowledged) return;
    this.#known.add(index, Known.acknowledged);
    if (!(known & Known.seen) && index >= this.first) this.#missed++;
    if (!(known & Known.lacked) || known & Known.present || this.#unseenRetries.has(index)) return;
    // A retry leads the A-MPDU that this answers.
    const burst = this.#burstStart;
    const before = burst && at.time - burst.time <= LONGEST_BURST_MS ? burst : at;
    const lackedAt = this.#lacking.get(index);
    // After a long silence, the retry more likely came in it, and lost its answer with it.
    const isUncertain =
      isAmongOthers && lackedAt !== undefined && before.time - lackedAt.time > PROMPT_RETRY_MS;
    this.#unseenRetries.set(
      index,
      isUncertain ? { before: lackedAt, uncertainAfter: lackedAt.time } : { before },
    );
    this.#lacking.delete(index);
  }

  #lack(index: number, at: Moment): void {
    if (index < this.first) return;
    this.#known.add(index, Known.lacked, Known.present);
    this.#lacking.set(index, at);
    this.#unseenRetries.delete(index);
  }

  /** Marks the frames that now have their answer, and keeps the others for a later one. */
  #answerFrames(bits: number): void {
    let each = this.#firstUnanswered;
    this.#burstStart = this.#firstUnanswered = this.#lastUnanswered = undefined;
    while (each) {
      const pending: Sighting = each;
      each = pending.nextUnanswered;
      pending.nextUnanswered = undefined;
      pending.arrival.reception |= bits;
      const known = this.#known.at(pending.index);
      if (known & Known.acknowledged) {
        if (!pending.isRepeated) pending.arrival.reception |= Reception.acknowledged;
      } else if (known & Known.lacked && !(known & Known.present)) {
        pending.arrival.reception |= Reception.missed;
      } else {
        if (this.#lastUnanswered) this.#lastUnanswered.nextUnanswered = pending;
        else this.#firstUnanswered = pending;
        this.#lastUnanswered = pending;
      }
    }
  }
}
