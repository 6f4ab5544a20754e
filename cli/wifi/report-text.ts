import type { FrameFate } from '../../actors/wifi/pipeline/replay/frame-fate.js';
import {
  counted,
  type LinkReport,
  type ReplayReport,
} from '../../actors/wifi/pipeline/replay/report.js';
import type { ReleaseCause } from '../../machines/wifi/receive-view.js';
import { DROP_REASONS, type DropCounts, type DropReason } from '../../protocols/wifi/fates.js';

const RELEASES: Record<ReleaseCause, string> = {
  filled: 'the hole was filled',
  timeout: 'the wait timed out',
  bar: 'a BAR moved the window',
  overrun: 'a later frame moved the window',
  ended: 'the agreement or capture ended',
};

const ADDRESS_WIDTH = 17;

function byCount(dropped: DropCounts): [DropReason, number][] {
  const counts = Object.entries(dropped) as [DropReason, number][];
  return counts.sort(([, one], [, other]) => other - one);
}

const milliseconds = (value: number): string => `${value.toFixed(1)} ms`;

export function reportText({ frames, delivered, dropped, accepted, links }: ReplayReport): string {
  const drops = byCount(dropped);
  const dropCount = drops.reduce((sum, [, count]) => sum + count, 0);
  const kept = Object.entries(accepted).flatMap(([what, count]) =>
    count ? `${count} ${what}` : [],
  );
  const width = Math.max(0, ...drops.map(([reason, count]) => `${reason} ${count}`.length));
  const lines = [
    ...links.flatMap((link) => [...linkLines(link), '']),
    `${counted(frames, 'frame')}: ${[...kept, `${dropCount} dropped`].join(', ')}`,
    ...drops.map(
      ([reason, count]) =>
        `  ${reason}${String(count).padStart(width + 1 - reason.length)}  ${DROP_REASONS[reason]}`,
    ),
    `${counted(delivered, 'Ethernet packet')} delivered`,
  ];
  return `${lines.join('\n')}\n`;
}

function* linkLines(link: LinkReport): Iterable<string> {
  const { holds, power, history } = link;
  const row = (label: string, text: string): string => `  ${label.padEnd(13)} ${text}`;
  yield `${link.transmitter} > ${link.receiver}: ${counted(link.dataFrames, 'data frame')}, ${counted(link.delivered, 'packet')} delivered`;
  for (const [index, { frame, subject, text, inferred }] of history.entries()) {
    if (link.omittedHistory > 0 && index === history.length / 2) {
      yield row('...', `${link.omittedHistory} more`);
    }
    yield row(`frame ${frame}`, `${subject.padEnd(9)}  ${text}${inferred ? ' (inferred)' : ''}`);
  }
  const drops = byCount(link.dropped).map(([reason, count]) => `${count} ${reason}`);
  if (link.skippedSubframes > 0) drops.push(counted(link.skippedSubframes, 'A-MSDU subframe'));
  if (drops.length > 0) yield row('dropped', drops.join(', '));
  if (holds.frames > 0) {
    const times = `${milliseconds(holds.totalMs / holds.frames)} on average, ${milliseconds(holds.longestMs)} at most`;
    yield row('held', `${counted(holds.frames, 'frame')}, ${times}`);
    for (const [cause, count] of Object.entries(holds.releasedBy) as [ReleaseCause, number][]) {
      yield row('', `${count} until ${RELEASES[cause]}`);
    }
  }
  if (power.dozes > 0) {
    const periods = counted(power.servicePeriods, 'U-APSD service period');
    yield row(
      'power save',
      `${counted(power.dozes, 'doze')}, ${counted(power.polls, 'PS-Poll')}, ${periods}`,
    );
  }
}

export function fateLine(fate: FrameFate): string {
  const { transmitter = '', receiver, type = '', reason, held, packets = 0, route } = fate;
  const link = receiver ? `${transmitter.padStart(ADDRESS_WIDTH)} > ${receiver}` : '';
  const tid = fate.tid === undefined ? '' : `tid ${fate.tid} `;
  const fragment = fate.fragment === undefined ? '' : `.${fate.fragment}`;
  const number = fate.sequence === undefined ? '' : `${tid}seq ${fate.sequence}${fragment}`;

  let outcome: string = fate.fate;
  if (reason) outcome += `: ${reason}`;
  if (route) outcome += `: to ${route}`;
  if (packets > 1) outcome += ` as ${packets} packets`;
  if (held) {
    outcome += `; held ${milliseconds(held.milliseconds)} for ${held.awaited}, until ${RELEASES[held.releasedBy]}`;
  }
  const columns = [
    String(fate.frame).padEnd(6),
    fate.time.toFixed(6).padStart(11),
    link.padEnd(2 * ADDRESS_WIDTH + 3),
    `${type}${fate.retry ? ' (retry)' : ''}`.padEnd(20),
    number.padEnd(16),
    outcome,
  ];
  return columns.join(' ');
}
