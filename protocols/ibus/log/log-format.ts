import { sniffEncoding } from '../../kernel/text-encoding.js';
import { flushFrames } from '../framer.js';
import { DumpLog, mayBeHexDump } from './dump-log.js';
import type { LogSource } from './entry.js';
import { LogClock } from './log-clock.js';
import { isBeyondChance, isCredible } from './plausibility.js';
import { RawLog } from './raw-log.js';
import { TextLog } from './text-log.js';

export const LOG_FORMATS = {
  raw: 'raw serial bytes',
  navcoder: 'NavCoder',
  gateway: 'OpenBM gateway',
  bluebus: 'BlueBus',
  dump: 'hex dumps',
  plain: 'plain hex',
} as const;

export type LogFormat = keyof typeof LOG_FORMATS;

/** All other text is read by one rule; these only put a name to it. */
const MARKS: [LogFormat, RegExp][] = [
  ['bluebus', /IBus: RX\[/i],
  ['gateway', /ibus: Received:/i],
  ['navcoder', /\d[:.]\d\d[^\n]{0,12}\d{3}:\s+[\da-f]{2}[\s,]/i],
];

/** While more may come, one frame could be chance. */
const CONVINCING_FRAMES = 3;

/** In a log without checksums, a message is recognised at least this often. */
const BYTES_PER_MESSAGE = 40;

const TEXT_CONTROLS = [0x09, 0x0a, 0x0d, 0x1b];

const isControlByte = (byte: number): boolean => byte < 0x20 && !TEXT_CONTROLS.includes(byte);

function countRawFrames(start: Uint8Array): number {
  const { frames, skipped } = flushFrames(start);
  // Only a few frames are all printable, so text that holds anything else is no capture.
  if (!start.some(isControlByte)) return skipped === 0 ? frames.filter(isCredible).length : 0;
  return isBeyondChance(frames, skipped) ? frames.length : 0;
}

function countFrames(log: LogSource, start: Uint8Array, complete: boolean): number {
  const frames = log
    .push(start)
    .concat(complete ? log.end() : [])
    .map(({ frame }) => frame);
  return isBeyondChance(frames, log.skippedBytes) ? frames.length : 0;
}

/** Reads the start of a log both as text and as raw bytes, and sees which holds the frames. */
export function detectFormat(
  start: Uint8Array,
  complete: boolean,
): LogFormat | 'noChecksums' | undefined {
  const encoding = sniffEncoding(start);
  const sample = new TextDecoder(encoding).decode(start);
  const enough = complete ? 1 : CONVINCING_FRAMES;
  const text = new TextLog(encoding, new LogClock());
  const found = countFrames(text, start, complete);
  const lacksChecksums = text.wholeRuns === 0 && text.messagesWithoutChecksum > found;
  const inText = text.hasEvidence && !lacksChecksums ? found : 0;
  const dumped = mayBeHexDump(sample)
    ? countFrames(new DumpLog(encoding, start), start, complete)
    : 0;
  if (dumped >= enough && dumped > inText) return 'dump';
  // UTF-16 is full of zeros and repeats, which pass the checksum far too easily.
  const isWide = encoding !== 'utf-8' && inText + text.messagesWithoutChecksum > 0;
  const raw = isWide ? 0 : countRawFrames(start);
  if (Math.max(inText, raw) < enough) {
    return text.messagesWithoutChecksum * BYTES_PER_MESSAGE > text.skippedBytes
      ? 'noChecksums'
      : undefined;
  }
  if (inText < raw) return 'raw';
  return MARKS.find(([, mark]) => mark.test(sample))?.[0] ?? 'plain';
}

export function openLog(format: LogFormat, start: Uint8Array, clock: LogClock): LogSource {
  if (format === 'raw') return new RawLog();
  const encoding = sniffEncoding(start);
  return format === 'dump' ? new DumpLog(encoding, start) : new TextLog(encoding, clock);
}
