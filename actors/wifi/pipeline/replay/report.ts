import { BROADCAST, formatAddress } from '../../../../protocols/wifi/address.js';
import type { DropCounts, Outcome } from '../../../../protocols/wifi/fates.js';
import type { LinkJournal } from '../link-journal.js';
import { toMicroseconds } from './frame-fate.js';

export interface LinkReport extends Pick<
  LinkJournal,
  | 'dataFrames'
  | 'decrypted'
  | 'delivered'
  | 'dropped'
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
}

export interface ReplayReport {
  frames: number;
  /** Ethernet packets: an A-MSDU gives several, and a set of fragments one. */
  delivered: number;
  /** Frames, by reason. */
  dropped: DropCounts;
  /** The frames that were not dropped. With `dropped` they add up to `frames`. */
  accepted: Record<Outcome, number>;
  links: LinkReport[];
  warnings: string[];
}

export function reportLink(journal: LinkJournal): LinkReport {
  const { holds, history, receiver } = journal;
  return {
    transmitter: formatAddress(journal.transmitter),
    receiver: receiver === BROADCAST ? 'group' : formatAddress(receiver),
    dataFrames: journal.dataFrames,
    decrypted: journal.decrypted,
    delivered: journal.delivered,
    dropped: journal.dropped,
    skippedSubframes: journal.skippedSubframes,
    michaelFailures: journal.michaelFailures,
    holds: {
      ...holds,
      totalMs: toMicroseconds(holds.totalMs),
      longestMs: toMicroseconds(holds.longestMs),
    },
    power: journal.power,
    // The port that matters to a group frame is that of each station.
    history: history.filter(({ subject }) => receiver !== BROADCAST || subject !== 'port'),
    omittedHistory: journal.omittedHistory,
  };
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
