import type { ReleaseCause } from '../../../machines/wifi/receive-view.js';
import type { MacAddress } from '../../../protocols/wifi/address.js';
import { type DropCounts, type Fate, isDrop } from '../../../protocols/wifi/fates.js';
import { WindowIncidents } from './block-ack/window-incidents.js';
import { type CountedFrame, FrameCounts } from './frame-counts.js';
import { KeyRecord } from './keys/key-record.js';

/** One for each transmitter and receiver, so a pair of devices takes two. */
export const MAX_LINKS = 4096;
/** A longer history keeps its start and its end. */
export const MAX_HISTORY = 64;

export interface HistoryEntry {
  frame: number;
  subject: 'port' | 'keys' | 'agreement';
  text: string;
  inferred: boolean;
}

/** What one receiver did with the frames of one transmitter. */
export class LinkJournal {
  dataFrames = 0;
  decrypted = 0;
  delivered = 0;
  skippedSubframes = 0;
  michaelFailures = 0;
  readonly dropped: DropCounts = {};
  readonly data = new FrameCounts();
  readonly management = new FrameCounts();
  /** Data frames that reached the receiver, without their repeats. */
  distinctFrames = 0;
  /** Data frames that reached the receiver, and of which the capture has no copy. */
  missedBySniffer = 0;
  hasBlockAcks = false;
  /** The latest data frame that shows the link to be up. */
  lastTrafficFrame = 0;
  readonly incidents = new WindowIncidents();
  readonly holds = {
    frames: 0,
    totalMs: 0,
    longestMs: 0,
    releasedBy: {} as Partial<Record<ReleaseCause, number>>,
  };
  power = { dozes: 0, polls: 0, servicePeriods: 0 };
  readonly keys = new KeyRecord();
  /** Undefined until a frame shows which end is the access point. */
  isFromAccessPoint: boolean | undefined;
  readonly history: HistoryEntry[] = [];
  omittedHistory = 0;

  constructor(
    readonly transmitter: MacAddress,
    readonly receiver: MacAddress,
    private readonly position: { frame: number },
  ) {}

  note(subject: HistoryEntry['subject'], text: string, inferred = false): void {
    this.history.push({ frame: this.position.frame, subject, text, inferred });
    if (this.history.length <= MAX_HISTORY) return;
    this.history.splice(MAX_HISTORY / 2, 1);
    this.omittedHistory++;
  }

  /** `fate` is what the receive path made of it, even if the snap length cut it. */
  count(frame: CountedFrame, fate: Fate): void {
    const shown = frame.isCut ? 'cut-short' : fate;
    if (isDrop(shown)) this.dropped[shown] = (this.dropped[shown] ?? 0) + 1;
    if (frame.header.kind === 'management') return this.management.count(frame, shown);
    this.data.count(frame, shown);
    if (fate === 'duplicate' || fate === 'not-received' || fate === 'not-associated') return;
    this.distinctFrames++;
    const isTraffic = frame.protection !== 'clear' || fate === 'delivered';
    if (isTraffic && !frame.isSeenByHandshake) this.lastTrafficFrame = frame.arrival.number;
  }

  /** One frame waited. */
  noteHold(milliseconds: number, cause: ReleaseCause): void {
    const { holds } = this;
    holds.frames++;
    holds.totalMs += milliseconds;
    holds.longestMs = Math.max(holds.longestMs, milliseconds);
    holds.releasedBy[cause] = (holds.releasedBy[cause] ?? 0) + 1;
  }
}

/** The journals of all links. They outlive the stations that they describe. */
export class LinkJournals {
  /** The number of the latest frame, which dates each entry. */
  frame = 0;
  readonly #journals = new Map<string, LinkJournal>();

  get size(): number {
    return this.#journals.size;
  }

  all(): LinkJournal[] {
    return [...this.#journals.values()];
  }

  find(transmitter: MacAddress, receiver: MacAddress): LinkJournal | undefined {
    return this.#journals.get(`${transmitter}>${receiver}`);
  }

  /** Undefined past the limit. */
  of(transmitter: MacAddress, receiver: MacAddress): LinkJournal | undefined {
    const key = `${transmitter}>${receiver}`;
    if (!this.#journals.has(key) && this.size < MAX_LINKS) {
      this.#journals.set(key, new LinkJournal(transmitter, receiver, this));
    }
    return this.#journals.get(key);
  }
}
