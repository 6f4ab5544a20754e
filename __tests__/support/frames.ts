import { readFileSync } from 'node:fs';

import fc from 'fast-check';

import { checksum } from '../../protocols/ibus/frame.js';
import { fromHex } from '../../protocols/kernel/hex.js';
import { shared } from './needs.js';

const byte = fc.integer({ min: 0, max: 255 });

export function withChecksum(src: number, dst: number, command: number, data: number[]) {
  const bytes = [src, data.length + 3, dst, command, ...data];
  return Uint8Array.of(...bytes, checksum(bytes));
}

/** Any frame that the framer accepts, up to the longest. */
export const anyFrame = fc
  .tuple(byte, byte, byte, fc.array(byte, { maxLength: 61, size: 'medium' }))
  .map((parts) => withChecksum(...parts));

export const joined = (parts: Iterable<number>[]) =>
  Uint8Array.from(parts.flatMap((part) => [...part]));

/** Cuts bytes into chunks of the given sizes, over and over. */
export function inChunks(bytes: Uint8Array, sizes: number[]) {
  const chunks = [];
  for (let start = 0; start < bytes.length; start += chunks.at(-1).length) {
    chunks.push(bytes.slice(start, start + sizes[chunks.length % sizes.length]));
  }
  return chunks;
}

export const readSharedLog = (name: string) => readFileSync(shared('ibus/logs', name));

/** Each shared log with its number of frames; `null` for a format that has no checksums. */
export const sharedLogs = (): [name: string, frames: number | null][] =>
  Object.entries(JSON.parse(readSharedLog('expected.json').toString()));

/** The frames of a NavCoder log, each with the words that NavCoder itself decoded it to. */
export function navCoderReadings(name: string) {
  const pair = /((?:[0-9A-F]{2} ){4,}[0-9A-F]{2})\s*\n[^\n]*-->[^:\n]*: *([^\r\n]*)/g;
  return [...readSharedLog(name).toString('latin1').matchAll(pair)].map(([, hex, words]) => ({
    frame: fromHex(hex),
    words,
  }));
}
