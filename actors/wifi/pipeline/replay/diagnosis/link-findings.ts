import type { ReleaseCause } from '../../../../../machines/wifi/receive-view.js';
import type { Stall, StallList, StrayRun } from '../../block-ack/window-incidents.js';
import type { LinkJournal } from '../../link-journal.js';
import { counted } from '../report.js';
import { type Finding, inMilliseconds } from './finding.js';

export const RELEASES: Record<ReleaseCause, string> = {
  filled: 'the hole was filled',
  timeout: 'the wait timed out',
  bar: 'a BAR moved the window',
  overrun: 'a later frame moved the window',
  ended: 'the agreement or capture ended',
};

/** A link's longest stalls get a line each, and the others one together. */
const NAMED_STALLS = 3;
/** Fewer frames with stray numbers may be noise that the sniffer did not mark as damaged. */
const SHORTEST_STRAY_RUN = 3;
/** Fewer frames give no rate worth the name. */
const FEWEST_FOR_A_RATE = 5;

/** Within its kind, a finding with more weight comes first. */
export type Weighted = Finding & { weight: number };

function percent(part: number, whole: number): string {
  const share = (100 * part) / whole;
  return share > 0 && share < 1 ? 'under 1%' : `${Math.round(share)}%`;
}

/** `name` is the link's, as `transmitter > receiver`. */
export function* linkFindings(name: string, journal: LinkJournal): Iterable<Weighted> {
  const { incidents, data, missedBySniffer } = journal;
  yield* confirmedStalls(name, incidents.confirmed);
  for (const run of incidents.strayRuns) {
    if (run.frames >= SHORTEST_STRAY_RUN || run.kind === 'before-start')
      yield strayFinding(name, run);
  }
  const { frames, firstFrame, lastFrame } = incidents.late;
  if (frames > 0) {
    const text = `${name}: ${counted(frames, 'frame')} came after the window had moved on, and the receiver lost ${frames === 1 ? 'it' : 'them'}`;
    yield { kind: 'late-frames', text, firstFrame, lastFrame, weight: frames };
  }
  yield* undecidedStalls(name, incidents.undecided, journal.hasBlockAcks);
  for (const { tid, from, to, frame } of incidents.jumps) {
    const text = `${name}: the numbers of TID ${tid} leap from ${from} to ${to}. The replay assumes that the sniffer missed the cause; if the sender just went back, the receiver dropped what follows`;
    yield { kind: 'undecided', text, firstFrame: frame, lastFrame: frame, weight: 1 };
  }
  const sent = data.frames - data.recordedTwice;
  if (data.retries > 0 && sent >= FEWEST_FOR_A_RATE) {
    const text = `${name}: retry rate ${percent(data.retries, sent)}, ${data.retries} of ${counted(sent, 'data frame')}`;
    yield { kind: 'retries', text, weight: data.retries };
  }
  if (missedBySniffer > 0) {
    const received = missedBySniffer + journal.distinctFrames;
    const text = `${name}: the sniffer missed ${missedBySniffer} of the ${counted(received, 'data frame')} that the receiver got (${percent(missedBySniffer, received)})`;
    yield { kind: 'sniffer-loss', text, weight: missedBySniffer };
  }
}

function describeWait({ frames, milliseconds, awaited, tid, releasedBy }: Stall): string {
  return `${counted(frames, 'frame')} waited ${frames > 1 ? 'up to ' : ''}${inMilliseconds(milliseconds)} for number ${awaited} of TID ${tid}, until ${RELEASES[releasedBy]}`;
}

function* confirmedStalls(
  name: string,
  { longest, count, frames, timeouts }: StallList,
): Iterable<Weighted> {
  for (const [place, stall] of longest.slice(0, NAMED_STALLS).entries()) {
    const { firstFrame, lastFrame, milliseconds } = stall;
    const isSummary = place === 0 && count > NAMED_STALLS;
    const all = `; the longest of ${count} stalls, which held ${frames} frames, and of which ${timeouts} timed out`;
    const text = `${name} stalled: ${describeWait(stall)}${isSummary ? all : ''}`;
    yield { kind: 'stall', text, firstFrame, lastFrame, milliseconds, weight: milliseconds };
  }
}

function* undecidedStalls(
  name: string,
  { longest: [stall], count }: StallList,
  hasBlockAcks: boolean,
): Iterable<Weighted> {
  if (!stall) return;
  const { firstFrame, lastFrame, milliseconds } = stall;
  const remedy = hasBlockAcks
    ? ''
    : ". The capture has none of the receiver's BlockAcks: record control frames too";
  const text = `${name}: the capture cannot decide whether or how long ${counted(count, 'hole')} held up the receiver, as the sniffer may have missed the frame or its retry. The longest in the replay: ${describeWait(stall)}${remedy}`;
  yield { kind: 'undecided', text, firstFrame, lastFrame, milliseconds, weight: count };
}

function strayFinding(name: string, run: StrayRun): Weighted {
  const { tid, windowStart, firstSequence, firstFrame, lastFrame, milliseconds } = run;
  const frames = counted(run.frames, 'frame');
  if (run.kind === 'before-start') {
    const text = `${name}: the data of TID ${tid} lies behind the ADDBA's start: it is numbered from ${firstSequence}, not ${windowStart}. ${frames} went round the window without reordering, as in Linux; other receivers drop them`;
    return { kind: 'start-mismatch', text, firstFrame, lastFrame, weight: run.frames };
  }
  const text = `${name} stalled for ${inMilliseconds(milliseconds)}: the numbers of TID ${tid} jumped back from ${windowStart} to ${firstSequence} with no new ADDBA in the capture, so the receiver dropped ${frames} as old`;
  return { kind: 'stall', text, firstFrame, lastFrame, milliseconds, weight: milliseconds };
}
