import {
  type Finding,
  inMilliseconds,
} from '../../actors/wifi/pipeline/replay/diagnosis/finding.js';
import { RELEASES } from '../../actors/wifi/pipeline/replay/diagnosis/link-findings.js';
import type { FrameFate } from '../../actors/wifi/pipeline/replay/frame-fate.js';
import {
  counted,
  type KindCounts,
  type LinkReport,
  type ReplayReport,
} from '../../actors/wifi/pipeline/replay/report.js';
import type { ReleaseCause } from '../../machines/wifi/receive-view.js';
import { DROP_REASONS, type DropCounts, type DropReason } from '../../protocols/wifi/fates.js';

const LABELS: Record<Finding['kind'], string> = {
  'join-failed': 'join failed',
  disconnection: 'disconnection',
  stall: 'stall',
  'late-frames': 'too late',
  'start-mismatch': 'ADDBA start',
  undecided: 'undecided',
  retries: 'retries',
  'sniffer-loss': 'sniffer loss',
  'merged-capture': 'two sniffers',
};

/** The text has this many findings of each kind; `--json` has all. */
const FINDINGS_OF_A_KIND = 8;
const ADDRESS_WIDTH = 17;

function byCount(dropped: DropCounts): [DropReason, number][] {
  const counts = Object.entries(dropped) as [DropReason, number][];
  return counts.sort(([, one], [, other]) => other - one);
}

const row = (label: string, text: string): string => `  ${label.padEnd(13)} ${text}`;
const dropList = (dropped: DropCounts): string[] =>
  byCount(dropped).map(([reason, count]) => `${count} ${reason}`);

export function reportText(report: ReplayReport): string {
  const { diagnosis, frames, delivered, dropped, accepted, data, management, links } = report;
  const drops = byCount(dropped);
  const dropCount = drops.reduce((sum, [, count]) => sum + count, 0);
  const kept = Object.entries(accepted).flatMap(([what, count]) =>
    count ? `${count} ${what}` : [],
  );
  const width = Math.max(0, ...drops.map(([reason, count]) => `${reason} ${count}`.length));
  const lines = [
    'Diagnosis',
    ...findingLines(diagnosis),
    ...closingLines(report),
    '',
    ...links.flatMap((link) => [...linkLines(link), '']),
    kindLine('data frame', data),
    kindLine('management frame', management),
    `${counted(frames, 'frame')}: ${[...kept, `${dropCount} dropped`].join(', ')}`,
    ...drops.map(
      ([reason, count]) =>
        `  ${reason}${String(count).padStart(width + 1 - reason.length)}  ${DROP_REASONS[reason]}`,
    ),
    `${counted(delivered, 'Ethernet packet')} delivered`,
  ];
  return `${lines.join('\n')}\n`;
}

function* findingLines(diagnosis: readonly Finding[]): Iterable<string> {
  for (const [kind, label] of Object.entries(LABELS)) {
    const findings = diagnosis.filter((finding) => finding.kind === kind);
    for (const { text, firstFrame, lastFrame } of findings.slice(0, FINDINGS_OF_A_KIND)) {
      const frames =
        firstFrame === lastFrame ? `frame ${firstFrame}` : `frames ${firstFrame} to ${lastFrame}`;
      yield row(label, firstFrame === undefined ? text : `${text} (${frames})`);
    }
    const rest = findings.length - FINDINGS_OF_A_KIND;
    if (rest > 0) yield row(label, `${rest} more, which --json lists`);
  }
}

/** Warnings go to standard error, so the report must not look as if there were none. */
function closingLines({ diagnosis, warnings }: ReplayReport): string[] {
  if (warnings.length > 0)
    return [row('see also', `${counted(warnings.length, 'warning')}, after the report`)];
  return diagnosis.length === 0 ? ['  Nothing wrong was found'] : [];
}

function kindLine(noun: string, { frames, retries, dropped }: KindCounts): string {
  const drops = dropList(dropped).join(', ') || 'none';
  return `${counted(frames, noun)}, ${retries} with the Retry bit; dropped: ${drops}`;
}

function* linkLines(link: LinkReport): Iterable<string> {
  const { holds, power, history } = link;
  yield `${link.transmitter} > ${link.receiver}: ${counted(link.dataFrames, 'data frame')}, ${counted(link.delivered, 'packet')} delivered`;
  for (const [index, { frame, subject, text, inferred }] of history.entries()) {
    if (link.omittedHistory > 0 && index === history.length / 2) {
      yield row('...', `${link.omittedHistory} more`);
    }
    yield row(`frame ${frame}`, `${subject.padEnd(9)}  ${text}${inferred ? ' (inferred)' : ''}`);
  }
  const drops = dropList(link.data.dropped);
  if (link.skippedSubframes > 0) drops.push(counted(link.skippedSubframes, 'A-MSDU subframe'));
  if (drops.length > 0) yield row('dropped', drops.join(', '));
  if (holds.frames > 0) {
    const times = `${inMilliseconds(holds.totalMs / holds.frames)} on average, ${inMilliseconds(holds.longestMs)} at most`;
    yield row('held', `${counted(holds.frames, 'frame')}, ${times}`);
    for (const [cause, count] of Object.entries(holds.releasedBy) as [ReleaseCause, number][]) {
      yield row('', `${count} until ${RELEASES[cause]}`);
    }
  }
  if (link.missedBySniffer > 0)
    yield row('not captured', `${counted(link.missedBySniffer, 'frame')} that the receiver got`);
  const managementDrops = dropList(link.management.dropped);
  if (managementDrops.length > 0) {
    yield row(
      'management',
      `${counted(link.management.frames, 'frame')}; dropped: ${managementDrops.join(', ')}`,
    );
  }
  if (power.dozes > 0) {
    const periods = counted(power.servicePeriods, 'U-APSD service period');
    yield row(
      'power save',
      `${counted(power.dozes, 'doze')}, ${counted(power.polls, 'PS-Poll')}, ${periods}`,
    );
  }
}

/** What became of a frame, as `dropped: duplicate` or `delivered; held ...`. */
export function fateText({ fate, reason, route, packets = 0, held, ...rest }: FrameFate): string {
  let text: string = fate;
  if (reason) text += `: ${reason}`;
  if (route) text += `: to ${route}`;
  if (packets > 1) text += ` as ${packets} packets`;
  if (rest.lost !== undefined) text += rest.lost ? '; lost' : '; a harmless repeat';
  if (reason === 'cut-short' && rest.acknowledged === false) text += '; not received';
  if (rest.standsIn) text += '; stands in for a copy that the sniffer missed';
  if (held) {
    text += `; held ${inMilliseconds(held.milliseconds)} for ${held.awaited}, until ${RELEASES[held.releasedBy]}`;
  }
  return rest.undecided
    ? `${text}; undecided: the sniffer may have missed that frame or its retry`
    : text;
}

export function fateLine(fate: FrameFate): string {
  const { transmitter = '', receiver, type = '' } = fate;
  const link = receiver ? `${transmitter.padStart(ADDRESS_WIDTH)} > ${receiver}` : '';
  const tid = fate.tid === undefined ? '' : `tid ${fate.tid} `;
  const fragment = fate.fragment === undefined ? '' : `.${fate.fragment}`;
  const number = fate.sequence === undefined ? '' : `${tid}seq ${fate.sequence}${fragment}`;

  const columns = [
    String(fate.frame).padEnd(6),
    fate.time.toFixed(6).padStart(11),
    link.padEnd(2 * ADDRESS_WIDTH + 3),
    `${type}${fate.retry ? ' (retry)' : ''}`.padEnd(20),
    number.padEnd(16),
    fateText(fate),
  ];
  return columns.join(' ');
}
