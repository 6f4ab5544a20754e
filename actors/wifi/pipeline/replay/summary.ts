import { formatAddress, type MacAddress } from '../../../../protocols/wifi/address.js';
import { type LinkJournals, MAX_LINKS } from '../link-journal.js';
import type { Surroundings } from '../receiver-context.js';
import type { Tally } from '../tally.js';
import type { ConnectionWatch } from './diagnosis/connection-watch.js';
import { diagnose } from './diagnosis/diagnosis.js';
import { dropWarnings } from './diagnosis/drop-warnings.js';
import type { LookAhead } from './evidence/look-ahead.js';
import { missedOn, type ScoreboardTable } from './evidence/scoreboard-table.js';
import { keyWarnings } from './key-warnings.js';
import { counted, type ReplayReport, reportKind, reportLink } from './report.js';

/** All that a replay has gathered. */
export interface ReplayResults {
  tally: Tally;
  surroundings: Surroundings;
  lookAhead: LookAhead;
  connections: ConnectionWatch;
  /** The one receiver that is asked about, if any. */
  station: MacAddress | undefined;
  longestCutRecord: number;
}

export function summarise(results: ReplayResults): ReplayReport {
  const { tally, surroundings, lookAhead, connections, station } = results;
  const { frames, delivered, dropped, accepted } = tally;
  countSnifferLoss(lookAhead.reader.table, surroundings.journals);
  const journals = surroundings.journals
    .all()
    .filter(({ receiver }) => receiver === (station ?? receiver));
  const links = journals.filter(
    ({ dataFrames, missedBySniffer, history }) =>
      dataFrames + missedBySniffer > 0 || history.some(({ inferred }) => !inferred),
  );
  const warnings = [...inputWarnings(results), ...keyWarnings(journals, dropped, surroundings)];
  warnings.push(...dropWarnings(links, warnings));
  if (
    station !== undefined &&
    links.every(({ delivered, history }) => delivered + history.length === 0)
  ) {
    warnings.push(`No link to ${formatAddress(station)} is up in this capture; check --station`);
  }
  return {
    diagnosis: diagnose(connections, links, lookAhead.doubles.count),
    frames,
    delivered,
    dropped,
    accepted,
    data: reportKind(tally.data),
    management: reportKind(tally.management),
    links: links.map(reportLink),
    warnings,
  };
}

function countSnifferLoss(table: ScoreboardTable, journals: LinkJournals): void {
  for (const link of table.links()) {
    const { transmitter, receiver } = link;
    const missed = missedOn(link);
    // One BlockAck between strangers may be noise.
    const journal =
      missed > 1 ? journals.of(transmitter, receiver) : journals.find(transmitter, receiver);
    if (!journal) continue;
    journal.missedBySniffer = missed;
    journal.hasBlockAcks = link.hasBlockAcks;
  }
}

function* inputWarnings({
  tally,
  surroundings,
  longestCutRecord,
}: ReplayResults): Iterable<string> {
  const { 'cut-short': cut, 'not-802.11': foreign, 'table-full': refused } = tally.dropped;
  if (cut) {
    yield `A snap length of ${longestCutRecord} bytes cut ${counted(cut, 'frame')} short; capture whole frames, as with tcpdump -s 0`;
  }
  if (foreign) yield `Skipped ${counted(foreign, 'record')} of Ethernet or another link type`;
  if (refused) {
    yield `No room for the senders of ${counted(refused, 'frame')}: the limits are ${MAX_LINKS} links, and ${surroundings.settings.maxStations} stations for each receiver; choose one with --station`;
  }
}
