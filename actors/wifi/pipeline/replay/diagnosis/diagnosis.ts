import type { LinkJournal } from '../../link-journal.js';
import { toMicroseconds } from '../frame-fate.js';
import { counted, linkName } from '../report.js';
import type { ConnectionWatch } from './connection-watch.js';
import { type Finding, FINDING_KINDS } from './finding.js';
import { linkFindings } from './link-findings.js';

/** What an engineer wants to know of a capture, worst first. */
export function diagnose(
  connections: ConnectionWatch,
  links: readonly LinkJournal[],
  recordedTwice: number,
): Finding[] {
  const ofLinks = links
    .flatMap((link) => [...linkFindings(linkName(link), link)])
    .sort((one, other) => other.weight - one.weight)
    .map(({ weight, milliseconds, ...finding }) =>
      milliseconds === undefined
        ? finding
        : { ...finding, milliseconds: toMicroseconds(milliseconds) },
    );
  const findings: Finding[] = [...connections.findings(), ...ofLinks];
  if (recordedTwice > 0) {
    const text = `The capture has ${counted(recordedTwice, 'frame')} a second time, as from a second sniffer; the copies count as duplicates`;
    findings.push({ kind: 'merged-capture', text });
  }
  const rank = ({ kind }: Finding): number => FINDING_KINDS.indexOf(kind);
  return findings.sort((one, other) => rank(one) - rank(other));
}
