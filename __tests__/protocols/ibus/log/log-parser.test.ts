import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';

import { isFrame } from '../../../../protocols/ibus/frame.js';
import { LogParser } from '../../../../protocols/ibus/log/log-parser.js';
import { Failure } from '../../../../protocols/kernel/failure.js';
import { fromHex, toHex } from '../../../../protocols/kernel/hex.js';
import { seededRandom } from '../../../../protocols/kernel/random.js';
import { anyFrame, inChunks, joined, readSharedLog, sharedLogs } from '../../../support/frames.js';
import { describeNeeding } from '../../../support/needs.js';
import { parseLog } from '../../../support/bus-log.js';

const PING = '68 03 18 01 72';
const PONG = '18 04 FF 02 00 E1';

function read(log: string | Uint8Array, sizes = [Infinity]) {
  const parser = new LogParser();
  const chunks = inChunks(Uint8Array.from(Buffer.from(log)), sizes);
  const entries = [...chunks.flatMap((chunk) => parser.push(chunk)), ...parser.end()];
  const frames = entries.map(({ frame }) => toHex(frame));
  return { entries, frames, format: parser.format, skipped: parser.skippedBytes };
}

function randomBytes(length: number) {
  const random = seededRandom(length);
  return Uint8Array.from({ length }, () => random() * 256);
}

const SAVED_AS = {
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16 without a mark': (text) => Buffer.from(text, 'utf16le'),
  'big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  CRLF: (text) => Buffer.from(text.replace(/\r?\n/g, '\r\n')),
  CR: (text) => Buffer.from(text.replace(/\r?\n/g, '\r')),
  'lower case': (text) => Buffer.from(text.toLowerCase()),
};

describe('plain hex', () => {
  test.each([
    `${PING}\n${PONG}\n`,
    `${PING} ${PONG}`,
    `\t${PING.replaceAll(' ', '\t')}  # a ping\n\n  ${PONG}  \x1a`,
    '0x68, 0x03, 0x18, 0x01, 0x72,\n0X18,0X04,0XFF,0X02,0X00,0XE1',
    'byte ping[] = {0x68, 0x3, 0x18, 0x1, 0x72};\npong = [0x18, 0x4, 0xff, 0x2, 0x0, 0xe1]',
    '68;03;18;01;72\n18,04,ff,02,00,e1',
    '6803180172\n18-04-FF-02-00-E1',
    'RX 68:03:18:01:72\nwrite(b"\\x18\\x04\\xff\\x02\\x00\\xe1")',
    `{"raw":"${PING}"}\nRX:${PONG}`,
    `\x1b[33m${PING}\x1b[0m\n${PONG.replaceAll(' ', '\xa0')}`,
  ])('%j', (text) => {
    expect(read(text)).toMatchObject({ frames: [PING, PONG], format: 'plain', skipped: 0 });
  });

  test('a frame does not continue on the next line, and its bytes count as skipped', () => {
    expect(read(`${PING}\n18 04 FF\n02 00 E1\n`)).toMatchObject({ frames: [PING], skipped: 6 });
  });

  test("NavCoder's quotation of a frame is not a second frame", () => {
    expect(read(`${PING}\nRAD --> CDC: Data= ${PONG}\n`).frames).toEqual([PING]);
  });

  test.each([' ', ', 0x', '', '-'])(
    'a very long line loses no frame, with %j between bytes',
    (gap) => {
      const frames = Array.from({ length: 12_000 }, (_, index) => (index % 7 ? PING : PONG));
      const line = toHex(fromHex(frames.join(' ')), gap);
      expect(read(line, [10_007])).toMatchObject({ frames, skipped: 0 });
    },
  );

  test('a very long line of frames amid words loses none', () => {
    const line = Array.from({ length: 9_000 }, (_, index) => `${'x'.repeat(index % 11)}! ${PING}`);
    expect(read(line.join(' '), [10_007]).frames).toHaveLength(9_000);
  });

  test('any frames read the same, however the file was saved and chunked', () => {
    const sizes = fc.array(fc.integer({ min: 1, max: 300 }), { minLength: 1 });
    const saves = fc.constantFrom(...Object.values(SAVED_AS));
    fc.assert(
      fc.property(fc.array(anyFrame, { minLength: 1 }), saves, sizes, (frames, save, chunks) => {
        const lines = frames.map((frame) => toHex(frame));
        expect(read(save(lines.join('\n')), chunks).frames).toEqual(lines);
      }),
    );
  });
});

describe('raw bytes', () => {
  test('one frame is enough', () => {
    expect(read(fromHex(PING))).toMatchObject({ frames: [PING], format: 'raw' });
  });

  test.each([
    ['noise', randomBytes(20_000)],
    ['text', Buffer.from('Connected to /dev/ttyUSB0\r\n'.repeat(5_000))],
    ['zeros', new Uint8Array(20_000)],
    ['what looks like a byte-order mark', [0xff, 0xfe]],
  ])('frames are found after %s', (_, junk) => {
    const { frames, format } = read(joined([junk, ...Array(50).fill(fromHex(PONG))]), [4096]);
    expect([format, frames.filter((frame) => frame === PONG).length]).toEqual(['raw', 50]);
  });
});

describe('a file with no frames', () => {
  test.each([
    ['empty', ''],
    ['prose', 'The 12 modules of this car, as of 10 02 2011, are listed below.\n'.repeat(500)],
    ['random, and so passes the checksum here and there', randomBytes(200_000)],
    ['made of repeats that pass the checksum', 'a0'.repeat(5_000).replaceAll('a', 'g')],
  ])('%s', (_, content) => {
    expect(() => read(content)).toThrow(/no frames in the log.*NavCoder, OpenBM gateway, BlueBus/);
  });

  test('is refused at the limit, before its end', () => {
    const parser = new LogParser();
    const mebibyte = new Uint8Array(2 ** 20).fill(0x7a);
    for (let count = 1; count < 8; count++) parser.push(mebibyte);
    expect(() => parser.push(mebibyte)).toThrow('the first 8 MiB');
  });

  test('any input gives valid frames or that one failure', () => {
    const words = fc.constantFrom(
      ...PING.split(' '),
      PING,
      '\n',
      '-->',
      '0x',
      '[7]',
      '1/2/03 4:05:06',
    );
    const text = fc.array(fc.oneof(words, fc.string())).map((all) => Buffer.from(all.join(' ')));
    fc.assert(
      fc.property(fc.oneof(fc.uint8Array(), text), (bytes) => {
        try {
          return parseLog(bytes).every(({ frame }) => isFrame(frame));
        } catch (error) {
          return error instanceof Failure;
        }
      }),
    );
  });
});

describeNeeding(['shared'], 'recorded logs', () => {
  const readable = sharedLogs().filter(([, frames]) => frames !== null);

  test.each(readable)('%s has %i frames, and its format is found by content', (name, count) => {
    const { frames, format } = read(readSharedLog(name), [1000]);
    expect([frames.length, format]).toEqual([count, name.split('-')[0]]);
  });

  test.each(sharedLogs().filter(([, frames]) => frames === null))('%s has none', (name) => {
    expect(() => read(readSharedLog(name))).toThrow('no frames');
  });

  test('junk between frames is skipped and counted', () => {
    const [clean, noisy] = ['raw-e83-mp3.bin', 'raw-e83-mp3-noisy.bin'].map(readSharedLog);
    expect(read(noisy)).toMatchObject({
      frames: read(clean).frames,
      skipped: noisy.length - clean.length,
    });
  });

  test.each(Object.keys(SAVED_AS))('every text log reads the same as %s', (way) => {
    const seen = ({ entries }) =>
      entries.map(({ frame, time }) => `${time} ${toHex(frame)}`).join();
    for (const [name] of readable.filter(([name]) => !name.endsWith('.bin'))) {
      const original = readSharedLog(name);
      expect(seen(read(SAVED_AS[way](original.toString('latin1')), [4097]))).toBe(
        seen(read(original)),
      );
    }
  });

  test('every frame of a timed format has its time', () => {
    for (const [name] of readable.filter(([name]) => name.endsWith('.log'))) {
      expect(read(readSharedLog(name)).entries.filter(({ time }) => !time)).toEqual([]);
    }
  });
});
