import { BROADCAST, formatAddress } from '../../../../protocols/wifi/address.js';
import type { DropCounts, Outcome } from '../../../../protocols/wifi/fates.js';
import type { Stall } from '../block-ack/window-incidents.js';
import type { FrameCounts } from '../frame-counts.js';
import type { LinkJournal } from '../link-journal.js';
import type { Finding } from './diagnosis/finding.js';
import { toMicroseconds } from './frame-fate.js';

export type KindCounts = Pick<FrameCounts, 'frames' | 'retries' | 'dropped'>;

export interface LinkReport extends Pick<
  LinkJournal,
  | 'dataFrames'
  | 'decrypted'
  | 'delivered'
  | 'dropped'
  | 'missedBySniffer'
  | 'skippedSubframes'
  | 'michaelFailures'
  | 'holds'
  | 'power'
  | 'history'
  | 'omittedHistory'
> {
  transmitter: string;
  /** An address, or `group`. */
  receiver: string;
  /** Data frames with a body, and management frames. Their drops add up to `dropped`. */
  data: KindCounts;
  management: KindCounts;
  /** The longest, of those that are confirmed and of those that are not. */
  stalls: Stall[];
}

/** What became of a capture's frames, in all and for each link. */
export interface ReplayReport {
  /** Worst first. */
  diagnosis: Finding[];
  frames: number;
  /** Ethernet packets: an A-MSDU gives several, and a set of fragments one. */
  delivered: number;
  /** Frames, by reason. */
  dropped: DropCounts;
  /** The frames that were not dropped. With `dropped` they add up to `frames`. */
  accepted: Record<Outcome, number>;
  /** Of the frames that passed the lower MAC. */
  data: KindCounts;
  management: KindCounts;
  links: LinkReport[];
  warnings: string[];
}

export function reportLink(journal: LinkJournal): LinkReport {
  const { holds, history, receiver, incidents } = journal;
  return {
    transmitter: formatAddress(journal.transmitter),
    receiver: receiverName(journal),
    dataFrames: journal.dataFrames,
    decrypted: journal.decrypted,
    delivered: journal.delivered,
    dropped: journal.dropped,
    data: reportKind(journal.data),
    management: reportKind(journal.management),
    missedBySniffer: journal.missedBySniffer,
    skippedSubframes: journal.skippedSubframes,
    michaelFailures: journal.michaelFailures,
    holds: {
      ...holds,
      totalMs: toMicroseconds(holds.totalMs),
      longestMs: toMicroseconds(holds.longestMs),
    },
    stalls: [...incidents.confirmed.longest, ...incidents.undecided.longest].map((stall) => ({
      ...stall,
      milliseconds: toMicroseconds(stall.milliseconds),
    })),
    power: journal.power,
    // The port that matters to a group frame is that of each station.
    history: history.filter(({ subject }) => receiver !== BROADCAST || subject !== 'port'),
    omittedHistory: journal.omittedHistory,
  };
}

export function reportKind({ frames, retries, dropped }: FrameCounts): KindCounts {
  return { frames, retries, dropped };
}

export function linkName(journal: LinkJournal): string {
  return `${formatAddress(journal.transmitter)} > ${receiverName(journal)}`;
}

function receiverName({ receiver }: LinkJournal): string {
  return receiver === BROADCAST ? 'group' : formatAddress(receiver);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
