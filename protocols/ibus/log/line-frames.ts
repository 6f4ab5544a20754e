import type { Frame } from '../frame.js';
import { flushFrames } from '../framer.js';
import {
  type ByteRun,
  decimalRuns,
  joinedRuns,
  looseHexRuns,
  mayHoldLooseRuns,
  spacedRuns,
  stringLiteralRuns,
} from './byte-runs.js';
import { faultOf, isCredible, sizeOf } from './plausibility.js';

export interface FramedRun {
  run: ByteRun;
  frames: Frame[];
  skipped: number;
  isDoubtful: boolean;
  fault?: ReturnType<typeof faultOf>;
}

/** Numbers in a sentence look like these, so they count only where they give frames. */
const DOUBTFUL_NOTATIONS = [looseHexRuns, decimalRuns, stringLiteralRuns];

const UNPADDED_BYTE = /(?:^|[\s,;])[\da-f](?:[\s,;]|$)/i;

function frameRun(run: ByteRun, isDoubtful: boolean): FramedRun {
  const { bytes } = run;
  const { frames, skipped } = flushFrames(bytes);
  if (skipped === 0) return { run, frames, skipped, isDoubtful };
  const fault = frames[0]?.byteOffset === bytes.byteOffset ? undefined : faultOf(bytes);
  // Inside a message that is no frame, or among stray numbers, a checksum proves little.
  const isChanceLikely = fault !== undefined || (isDoubtful && skipped * 2 > bytes.length);
  const kept = isChanceLikely ? frames.filter(isCredible) : frames;
  return { run, frames: kept, skipped: bytes.length - sizeOf(kept), isDoubtful, fault };
}

/** A long word amid other text is more often a number or an address: it must be all frames. */
function plainRunsIn(line: string): FramedRun[] {
  const spaced = spacedRuns(line);
  if (spaced.length > 0) return spaced.map((run) => frameRun(run, false));
  const joined = joinedRuns(line);
  if (joined.length === 0) return [];
  return joined
    .map((run) => frameRun(run, false))
    .filter(({ run, skipped }) => skipped === 0 || run.end - run.start === line.trim().length);
}

const isWhole = (runs: FramedRun[]): boolean =>
  runs.length > 0 && runs.every(({ skipped }) => skipped === 0);

/** The bytes that a reading explains. Those of a faulty message count a little less. */
const scoreOf = (runs: FramedRun[]): number =>
  runs.reduce(
    (sum, { frames, skipped, fault }) => sum + sizeOf(frames) + (fault ? skipped * 0.9 : 0),
    0,
  );

/** The runs of bytes on a line with their frames, in the notation that explains the most. */
export function framedRunsIn(line: string): FramedRun[] {
  let best = plainRunsIn(line);
  if ((isWhole(best) && coversLine(best, line)) || !mayHoldLooseRuns(line)) return best;
  for (const findRuns of DOUBTFUL_NOTATIONS) {
    const runs = findRuns(line)
      .map((run) => frameRun(run, true))
      .filter(({ frames, fault }) => frames.length > 0 || fault);
    if (scoreOf(runs) > scoreOf(best)) best = runs;
    if (best === runs && isWhole(best)) break;
  }
  return best;
}

/** Among unpadded bytes, a stretch without small ones passes for a run of its own. */
function coversLine(runs: FramedRun[], line: string): boolean {
  const [start, end] = [runs[0]?.run.start ?? 0, runs.at(-1)?.run.end ?? 0];
  return (
    !UNPADDED_BYTE.test(line.slice(Math.max(start - 3, 0), start)) &&
    !UNPADDED_BYTE.test(line.slice(end, end + 3))
  );
}

/** A table of small numbers has rows that add up, so those alone do not make a log. */
export function isEvidenceOfLog({ frames, skipped, isDoubtful }: FramedRun): boolean {
  return isDoubtful ? sizeOf(frames) > skipped && frames.some(isCredible) : frames.length > 0;
}
