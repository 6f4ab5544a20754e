// Framing: the same bytes, in the same chunks, through our framer and through that of the npm
// package `ibus`, called directly so that its stream plumbing is not counted.
// Logs: the built command on a 100 MB file, beside the same command on 10 MB of the same traffic.
// Peak memory is the kernel's own figure for the process. A ratio near 1 means that it is flat;
// the bound leaves room for V8, which in a longer run lets more garbage gather between collections.
import { spawnSync } from 'node:child_process';
import type { EventEmitter } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import type { Frame } from '../protocols/ibus/frame.js';
import { NO_BYTES, readFrames } from '../protocols/ibus/framer.js';
import { fromHex, toHex } from '../protocols/kernel/hex.js';
import { alternate, CLI, type Comparison, timed } from './harness/benchmark.js';

interface PeerFramer extends EventEmitter {
  _transform(chunk: Buffer, encoding: string, done: () => void): void;
}
const PeerFramer = createRequire(import.meta.url)(
  'ibus/src/IbusProtocol.js',
) as new () => PeerFramer;

/** Short and long frames, about as a drive mixes them. */
const TRAFFIC: Frame[] = [
  '68 03 18 01 72',
  '18 04 FF 02 00 E1',
  '80 05 BF 18 32 1E 0E',
  '80 06 BF 19 FB 5A 00 81',
  'D0 07 BF 5B 20 00 04 00 17',
  '68 05 18 38 00 00 4D',
  '18 0E 68 39 02 89 00 3F 00 01 01 00 01 01 01 F2',
  '68 0E 3B 21 61 00 41 44 65 76 69 63 65 73 06 11',
].map(fromHex);

const RAW = Buffer.concat(TRAFFIC);
const NAVCODER = Buffer.from(
  TRAFFIC.map((frame) => {
    const time = '23.08.2011 23:06:34.859:  ';
    return `${time}${toHex(frame)}\r\n${time}IKE  --> GLO : A reading of that frame\r\n`;
  }).join(''),
);

function repeatTo(bytes: number, unit: Buffer): { content: Buffer; frames: number } {
  const repeats = Math.ceil(bytes / unit.length);
  return { content: Buffer.alloc(repeats * unit.length, unit), frames: repeats * TRAFFIC.length };
}

function expectFrames(who: string, found: number, sent: number): void {
  // The peer holds back a last frame of five bytes.
  if (Math.abs(found - sent) > 1) throw new Error(`${who} found ${found} of ${sent} frames`);
}

async function compareFraming(chunkBytes: number, totalBytes: number): Promise<Comparison> {
  const { content, frames } = repeatTo(totalBytes, RAW);
  const chunks = Array.from({ length: Math.ceil(content.length / chunkBytes) }, (_, index) =>
    content.subarray(index * chunkBytes, (index + 1) * chunkBytes),
  );
  const rate = (frameAll: () => void) => async () => frames / (await timed(frameAll)) / 1000;
  const { ours, peer } = await alternate(7, {
    ours: rate(() => {
      let [pending, found] = [NO_BYTES, 0];
      for (const chunk of chunks) {
        const step = readFrames(pending, chunk);
        pending = step.pending;
        found += step.frames.length;
      }
      expectFrames('Our framer', found, frames);
    }),
    peer: rate(() => {
      let found = 0;
      const framer = new PeerFramer().on('message', () => found++);
      for (const chunk of chunks) framer._transform(chunk, '', () => undefined);
      // It can also mistake a frame that a chunk divides, so only a gross loss is an error.
      if (found < frames * 0.9) expectFrames('The peer', found, frames);
    }),
  });
  const name = `Framing raw bytes in chunks of ${chunkBytes}`;
  return { name, unit: 'M frames/s', ours, baseline: peer, against: 'npm ibus', atLeast: 1 };
}

// Not `maxRSS`, which a child inherits from the process that started it.
const REPORT_PEAK = `data:text/javascript,import { readFileSync } from 'node:fs';
  process.on('exit', () => console.error(readFileSync('/proc/self/status', 'utf8')));`;

function peakMegabytes(file: string, unit: Buffer, megabytes: number): number {
  const { content, frames } = repeatTo(megabytes * 1e6, unit);
  writeFileSync(file, content);
  const words = ['--import', REPORT_PEAK, CLI, 'ibus', 'decode', file, '--summary', '--json'];
  const { stdout, stderr } = spawnSync(process.execPath, words, { encoding: 'utf8' });
  expectFrames('ibus decode', (JSON.parse(stdout) as { frames: number }).frames, frames);
  return Number(/VmHWM:\s*(\d+)/.exec(stderr)?.[1]) / 1024;
}

export async function measure(): Promise<Comparison[]> {
  const folder = mkdtempSync(join(tmpdir(), 'dashbridge-bench-'));
  try {
    const file = join(folder, 'log');
    return [
      await compareFraming(65_536, 5e6),
      await compareFraming(16, 1e6),
      ...Object.entries({ raw: RAW, NavCoder: NAVCODER }).map(([format, unit]) => ({
        name: `Peak memory, decoding a 100 MB ${format} log`,
        unit: 'MB',
        ours: peakMegabytes(file, unit, 100),
        baseline: peakMegabytes(file, unit, 10),
        against: 'a 10 MB log',
        atMost: 1.5,
      })),
    ];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
