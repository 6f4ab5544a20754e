import type { MacAddress } from '../../../../protocols/wifi/address.js';
import type { DropReason } from '../../../../protocols/wifi/fates.js';
import { Flag } from '../../../../protocols/wifi/mac-header.js';
import type { ReceivedFrame } from '../received-frame.js';
import { type ReceiverContext, settle } from '../receiver-context.js';

interface Reassembly {
  fragments: ReceivedFrame[];
  last: ReceivedFrame;
  deadline: number;
}

/** Joins fragments, in a small pool that all of a receiver's stations share. */
export class Defragmenter {
  /** The oldest first. */
  #pool: Reassembly[] = [];
  #isTiming = false;

  constructor(private readonly context: ReceiverContext) {}

  /** Returns all the fragments when this one completes them. Otherwise it keeps or drops it. */
  add(frame: ReceivedFrame): ReceivedFrame[] | undefined {
    const entry = this.#pool.find(({ last }) => isSameMsdu(last, frame));
    if (frame.header.fragment === 0) {
      this.#begin(frame, entry);
      return undefined;
    }
    const fault = entry && faultOf(entry.last, frame);
    if (!entry || fault) {
      settle(this.context, frame, fault ?? 'fragment-orphan');
      return undefined;
    }
    entry.fragments.push(frame);
    if (!frame.header.has(Flag.moreFragments)) {
      this.#pool.splice(this.#pool.indexOf(entry), 1);
      return entry.fragments;
    }
    frame.retain();
    entry.last = frame;
    return undefined;
  }

  /** Drops what one transmitter left unfinished, or what all did. */
  forget(transmitter?: MacAddress): void {
    const isAffected = ({ last: { header } }: Reassembly): boolean =>
      header.transmitter === (transmitter ?? header.transmitter);
    this.#drop(isAffected, 'fragment-incomplete');
  }

  #begin(frame: ReceivedFrame, earlier: Reassembly | undefined): void {
    const { settings, actors } = this.context;
    if (earlier) this.#drop((entry) => entry === earlier, 'fragment-incomplete');
    if (this.#pool.length >= settings.fragmentPool) {
      this.#drop((_, index) => index === 0, 'fragment-evicted');
    }
    frame.retain();
    const deadline = actors.clock.now() + settings.fragmentTimeoutMs;
    this.#pool.push({ fragments: [frame], last: frame, deadline });
    this.#timeOldest();
  }

  /** One timer serves the pool. It is left to run out, since most MSDUs complete long before. */
  #timeOldest(): void {
    const deadline = this.#pool[0]?.deadline;
    if (this.#isTiming || deadline === undefined) return;
    const { clock } = this.context.actors;
    this.#isTiming = true;
    clock.setTimeout(() => {
      this.#isTiming = false;
      this.#drop((entry) => entry.deadline <= deadline, 'fragment-incomplete');
      this.#timeOldest();
    }, deadline - clock.now());
  }

  #drop(isDropped: (entry: Reassembly, index: number) => boolean, reason: DropReason): void {
    const dropped = this.#pool.filter(isDropped);
    this.#pool = this.#pool.filter((entry) => !dropped.includes(entry));
    for (const frame of dropped.flatMap(({ fragments }) => fragments)) {
      settle(this.context, frame, reason);
    }
  }
}

function isSameMsdu({ header: one }: ReceivedFrame, { header: other }: ReceivedFrame): boolean {
  return (
    one.transmitter === other.transmitter &&
    one.sequence === other.sequence &&
    one.isQos === other.isQos &&
    one.tid === other.tid
  );
}

function faultOf(last: ReceivedFrame, next: ReceivedFrame): DropReason | undefined {
  if (next.header.fragment <= last.header.fragment) return 'duplicate';
  if (next.header.fragment > last.header.fragment + 1) return 'fragment-orphan';
  // Keys are compared by installation: a new key may have the old one's id.
  if (next.key !== last.key || next.header.isAmsdu !== last.header.isAmsdu) {
    return 'fragment-mismatch';
  }
  if (next.packetNumber === undefined || last.packetNumber === undefined) return undefined;
  const step = next.packetNumber - last.packetNumber;
  const isInStep = next.key?.cipher === 'TKIP' ? step > 0 : step === 1;
  return isInStep ? undefined : 'fragment-mismatch';
}
