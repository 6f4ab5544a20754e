import { addressName } from '../../protocols/ibus/address.js';
import { describeFrame } from '../../protocols/ibus/describe.js';
import type { LogEntry } from '../../protocols/ibus/log/entry.js';
import { decodeMessage } from '../../protocols/ibus/message.js';
import { hexByte, toHex } from '../../protocols/kernel/hex.js';
import { cachedByFrame } from './frame-cache.js';

/** Frames of up to 9 bytes, which are most, line up. */
const RAW_WIDTH = 26;
const UPTIME_WIDTH = 9;

function showTime(time: LogEntry['time']): string {
  if (time === undefined) return '';
  if (typeof time === 'string') return `${time.replace('T', ' ')}  `;
  return `${(time / 1000).toFixed(3).padStart(UPTIME_WIDTH)}  `;
}

const lineOf = cachedByFrame(
  (frame) => `${toHex(frame).padEnd(RAW_WIDTH)}  ${describeFrame(frame)}`,
);

/** One frame as a line for people. */
export function frameLine({ frame, time, own }: LogEntry): string {
  return `${showTime(time)}${lineOf(frame)}${own ? ' (own)' : ''}\n`;
}

/** The members of a JSON object, without its braces. */
const members = (record: object): string => JSON.stringify(record).slice(1, -1);

const membersOf = cachedByFrame((frame) => {
  const message = decodeMessage(frame);
  const { src, dst, type, ...fields } = message;
  return members({
    raw: toHex(frame),
    src: hexByte(src),
    dst: hexByte(dst),
    srcName: addressName(src),
    dstName: addressName(dst),
    type,
    ...fields,
    command: 'command' in message ? hexByte(message.command) : undefined,
    data: 'data' in message ? toHex(message.data) : undefined,
    extra: 'extra' in message && message.extra ? toHex(message.extra) : undefined,
  });
});

/** One frame as a line of JSON. Addresses and undecoded bytes are hex, as they are in `raw`. */
export function frameJson({ frame, time, elapsedMs, own }: LogEntry): string {
  const when = time === undefined ? '' : `${members({ time, elapsedMs })},`;
  return `{${when}${membersOf(frame)}${own ? ',"own":true' : ''}}\n`;
}
