import type { MacAddress } from '../../../../../protocols/wifi/address.js';
import { MAX_AGREEMENT_TID } from '../../../../../protocols/wifi/block-ack-frames.js';
import { Scoreboard } from './scoreboard.js';

/** One for each link and TID. Beyond it, those that no BlockAck has answered make room. */
const MAX_SCOREBOARDS = 4096;
/** More stations than share one transmission in practice. */
const RECENT_LINKS = 32;

/** What is known of one device as a sender of data. */
export interface Sender {
  /** Acks for it that followed no captured frame of its own. */
  spareAcks: number;
  latest: Scoreboard | undefined;
  /** By receiver, then by TID. */
  readonly links: Map<MacAddress, SenderLink>;
}

export interface SenderLink {
  readonly sender: Sender;
  readonly transmitter: MacAddress;
  readonly receiver: MacAddress;
  readonly scoreboards: (Scoreboard | undefined)[];
  hasBlockAcks: boolean;
  /** Missed by the sniffer, on scoreboards that have been closed and emptied. */
  missedEarlier: number;
  /** Those that are closed, but may still have frames in the look-ahead queue. */
  closed: Scoreboard[];
}

export class ScoreboardTable {
  /** The links that have lately been in use. */
  readonly recent: SenderLink[] = [];
  readonly #senders = new Map<MacAddress, Sender>();
  #latest: SenderLink | undefined;
  #count = 0;
  #refusedSinceSweep = MAX_SCOREBOARDS;

  sender(address: MacAddress): Sender | undefined {
    return this.#senders.get(address);
  }

  link(transmitter: MacAddress, receiver: MacAddress): SenderLink | undefined {
    const latest = this.#latest;
    if (latest?.transmitter === transmitter && latest.receiver === receiver) return latest;
    const link = (this.#latest = this.#senders.get(transmitter)?.links.get(receiver));
    if (link && !this.recent.includes(link) && this.recent.push(link) > RECENT_LINKS)
      this.recent.shift();
    return link;
  }

  *links(): Iterable<SenderLink> {
    for (const { links } of this.#senders.values()) yield* links.values();
  }

  /** Takes the place of any earlier one. Undefined if there is no room. */
  open(
    transmitter: MacAddress,
    receiver: MacAddress,
    tid: number,
    start: { sequence: number; isCertain: boolean },
  ): Scoreboard | undefined {
    if (tid > MAX_AGREEMENT_TID) return undefined;
    this.close(transmitter, receiver, tid);
    if (this.#count >= MAX_SCOREBOARDS && !this.#makeRoom()) return undefined;
    const link = this.link(transmitter, receiver) ?? this.#addLink(transmitter, receiver);
    const scoreboard = new Scoreboard(
      { transmitter, receiver, tid },
      start.sequence,
      start.isCertain,
    );
    scoreboard.spareAcksAtLastFrame = link.sender.spareAcks;
    // A place that was used once stays counted, so that links without scoreboards are bounded too.
    if (!(tid in link.scoreboards)) this.#count++;
    return (link.scoreboards[tid] = scoreboard);
  }

  close(transmitter: MacAddress, receiver: MacAddress, tid: number): void {
    const link = this.link(transmitter, receiver);
    const scoreboard = link?.scoreboards[tid];
    if (!link || !scoreboard) return;
    scoreboard.isClosed = true;
    link.scoreboards[tid] = undefined;
    const closed = [...link.closed, scoreboard];
    link.closed = closed.filter(({ queued }) => queued > 0);
    for (const each of closed) if (each.queued === 0) link.missedEarlier += each.missedBySniffer;
  }

  #addLink(transmitter: MacAddress, receiver: MacAddress): SenderLink {
    const sender = this.sender(transmitter) ?? {
      spareAcks: 0,
      latest: undefined,
      links: new Map<MacAddress, SenderLink>(),
    };
    const link = {
      sender,
      transmitter,
      receiver,
      scoreboards: [],
      hasBlockAcks: false,
      missedEarlier: 0,
      closed: [],
    };
    sender.links.set(receiver, link);
    this.#senders.set(transmitter, sender);
    return link;
  }

  /** Noise makes up addresses without end. A sweep is slow, so a full table gets one only now and then. */
  #makeRoom(): boolean {
    if (this.#refusedSinceSweep++ < MAX_SCOREBOARDS) return false;
    this.#latest = undefined;
    for (const link of this.links()) {
      if (missedOn(link) > 0 || link.hasBlockAcks) continue;
      this.#count -= Object.keys(link.scoreboards).length;
      link.sender.links.delete(link.receiver);
      if (link.sender.links.size === 0) this.#senders.delete(link.transmitter);
    }
    if (this.#count > MAX_SCOREBOARDS / 2) this.#refusedSinceSweep = 0;
    return this.#count < MAX_SCOREBOARDS;
  }
}

/** How many of a link's frames reached the receiver, but not the sniffer. */
export function missedOn({ scoreboards, closed, missedEarlier }: SenderLink): number {
  return [...scoreboards, ...closed].reduce(
    (sum, each) => sum + (each?.missedBySniffer ?? 0),
    missedEarlier,
  );
}
