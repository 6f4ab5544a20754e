import { sniffEncoding } from '../../kernel/text-encoding.js';
import { isKnownAddress } from '../address.js';
import type { Frame } from '../frame.js';
import { flushFrames } from '../framer.js';
import { decodeMessage } from '../message.js';
import { LogClock } from './log-clock.js';
import { TextLog } from './text-log.js';

export const LOG_FORMATS = {
  raw: 'raw serial bytes',
  navcoder: 'NavCoder',
  gateway: 'OpenBM gateway',
  bluebus: 'BlueBus',
  plain: 'plain hex',
} as const;

export type LogFormat = keyof typeof LOG_FORMATS;

/** All text is read by one rule; these only put a name to it. */
const MARKS: [LogFormat, RegExp][] = [
  ['bluebus', /IBus: RX\[/i],
  ['gateway', /ibus: Received:/i],
  ['navcoder', /\d[:.]\d\d[^\n]{0,12}\d{3}:\s+[\da-f]{2}[\s,]/i],
];

/** While more may come, one frame could be chance. */
const CONVINCING_FRAMES = 3;

const TEXT_CONTROLS = [0x09, 0x0a, 0x0d, 0x1b];

const isControlByte = (byte: number): boolean => byte < 0x20 && !TEXT_CONTROLS.includes(byte);

/** Any bytes pass the checksum now and then, but hardly ever as a real message of real modules. */
function isCredible(frame: Frame): boolean {
  const { src, dst, type } = decodeMessage(frame);
  return src !== dst && isKnownAddress(src) && isKnownAddress(dst) && type !== 'unknown';
}

function countRawFrames(start: Uint8Array): number {
  const { frames, skipped } = flushFrames(start);
  const credible = frames.filter(isCredible).length;
  // Only a few frames are all printable, so text that holds anything else is no capture.
  if (!start.some(isControlByte)) return skipped === 0 ? credible : 0;
  if (skipped * 2 <= start.length) return frames.length;
  return credible * 10 >= frames.length ? credible : 0;
}

/** Reads the start of a log both as text and as raw bytes, and sees which holds the frames. */
export function detectFormat(start: Uint8Array, complete: boolean): LogFormat | undefined {
  const encoding = sniffEncoding(start);
  const text = new TextLog(encoding, new LogClock());
  const inText = text.push(start).length + (complete ? text.end().length : 0);
  // UTF-16 is full of zeros and repeats, which pass the checksum far too easily.
  const raw = encoding !== 'utf-8' && inText > 0 ? 0 : countRawFrames(start);
  if (Math.max(inText, raw) < (complete ? 1 : CONVINCING_FRAMES)) return undefined;
  if (inText < raw) return 'raw';
  const sample = new TextDecoder(encoding).decode(start);
  return MARKS.find(([, mark]) => mark.test(sample))?.[0] ?? 'plain';
}
