import { formatAddress } from '../../../../../protocols/wifi/address.js';
import { DROP_REASONS, type DropReason } from '../../../../../protocols/wifi/fates.js';
import type { LinkJournal } from '../../link-journal.js';
import { counted, linkName } from '../report.js';

/** With fewer dropped, a majority is chance. */
const FEWEST_DROPS = 5;
const MAX_DROP_WARNINGS = 12;

const SENDER_FAULT = "suspect the sender's driver, and look at the frames with --annotate";
const FRAGMENTS =
  'fragments are lost or slow; capture nearer the sender, or raise --fragment-timeout';

/**
 * The likely cause of each reason when it is the rule, and the remedy. Undefined where the reason
 * has a warning of its own, or never counts for a link.
 */
const CAUSES: Record<DropReason, string | undefined> = {
  'not-802.11': undefined,
  'cut-short': undefined,
  'too-long': undefined,
  'bad-version': undefined,
  'bad-fcs': undefined,
  unsupported: undefined,
  'ring-overflow': undefined,
  'not-for-us': undefined,
  'table-full': undefined,
  'repeated-management': undefined,
  'no-key': undefined,
  'wrong-key': undefined,
  'bad-mic':
    'the key changed in a handshake that the sniffer missed, or the sniffer damages frames; capture from before the join, or try --fcs',
  malformed:
    'the sniffer may damage frames, or pad them without saying so; try --fcs, or another sniffer',
  'not-received': 'the link is poor where the receiver is; look for interference or distance there',
  duplicate:
    'the sender gets no acknowledgements, because the receiver is out of range or asleep or its answers are lost; check the signal in both directions',
  'not-associated':
    'one end has left while the other goes on sending, or the sniffer missed a new join; look at the disconnections, and capture from before the join',
  'behind-window':
    "the sender's numbers went back without a new ADDBA, or its retries come late; suspect the sender's driver, or try a longer --reorder-timeout",
  replay:
    "the sender's packet numbers went back or are out of order, or frames are replayed; look for a reinstalled key, or for an agreement that the capture lacks",
  'group-fragment': `the sender fragments group frames; ${SENDER_FAULT}`,
  'fragment-orphan': FRAGMENTS,
  'fragment-mismatch': `the sender mixes keys or packet numbers within an MSDU; ${SENDER_FAULT}`,
  'fragment-evicted': 'more MSDUs are in pieces at once than the pool holds; raise --fragment-pool',
  'fragment-incomplete': FRAGMENTS,
  'michael-failure':
    'the frames are forged, or the sender swaps the Michael keys; move the network from TKIP to CCMP',
  countermeasures: 'frames were forged or damaged just before; move the network from TKIP to CCMP',
  'bad-amsdu':
    "the A-MSDU bit is forged, or the sniffer's driver splits A-MSDUs and leaves the bit set; try another sniffer",
  'port-controlled':
    'the handshake did not finish, or the sniffer missed its end; capture the whole join, and leave out --strict',
  unprotected:
    "the sniffer's driver decrypts frames before it records them, or they are injected; capture with a radio that is not on the network",
  'misaddressed-eapol': `EAPOL is sent to a third device; ${SENDER_FAULT}`,
  'own-multicast': undefined,
  'device-down': undefined,
  filtered: undefined,
};

/** For each link most of whose data frames are dropped for one reason: why, and what to do. */
export function dropWarnings(links: readonly LinkJournal[], given: readonly string[]): string[] {
  const warnings = links.flatMap((link) => {
    const { frames, recordedTwice, dropped } = link.data;
    const sent = frames - recordedTwice;
    return (Object.entries(dropped) as [DropReason, number][]).flatMap(([reason, all]) => {
      const count = reason === 'duplicate' ? all - recordedTwice : all;
      const cause = CAUSES[reason];
      if (!cause || count < FEWEST_DROPS || 2 * count <= sent) return [];
      if (reason === 'bad-mic' && isNamedIn(given, link)) return [];
      const what = `${count} of ${counted(sent, 'data frame')} of ${linkName(link)} are dropped as ${reason}`;
      return { count, text: `${what} (${DROP_REASONS[reason]}). Most likely ${cause}` };
    });
  });
  const texts = warnings.sort((one, other) => other.count - one.count).map(({ text }) => text);
  const rest = texts.splice(MAX_DROP_WARNINGS).length;
  return rest > 0
    ? [...texts, `${counted(rest, 'more link')} lose most of their frames for one reason`]
    : texts;
}

/** A warning about the link's keys knows more than a guess from the counts. */
function isNamedIn(warnings: readonly string[], { transmitter, receiver }: LinkJournal): boolean {
  const ends = [transmitter, receiver].map(formatAddress);
  return warnings.some((warning) => ends.some((end) => warning.includes(end)));
}
