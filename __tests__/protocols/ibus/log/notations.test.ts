import { inspect } from 'node:util';

import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';

import { LogParser } from '../../../../protocols/ibus/log/log-parser.js';
import { fromHex, toHex } from '../../../../protocols/kernel/hex.js';
import { seededRandom } from '../../../../protocols/kernel/random.js';
import { parseLog } from '../../../support/bus-log.js';
import { anyFrame, inChunks, joined, readSharedLog } from '../../../support/frames.js';
import { describeNeeding } from '../../../support/needs.js';

const FRAMES = ['68 03 18 01 72', '18 04 FF 02 00 E1', '80 05 BF 18 00 00 22'];

function read(text: string, sizes = [Infinity]) {
  const parser = new LogParser();
  const chunks = inChunks(Uint8Array.from(Buffer.from(text)), sizes);
  const entries = [...chunks.flatMap((chunk) => parser.push(chunk)), ...parser.end()];
  const { skippedBytes: skipped, messagesWithoutChecksum: unchecked, format } = parser;
  return { frames: entries.map(({ frame }) => toHex(frame)), entries, skipped, unchecked, format };
}

const each = (bytes, write, gap = ' ') => Array.from(bytes, write).join(gap);
const unpadded = (byte) => byte.toString(16);

function pythonByte(byte) {
  const escape = { 0x09: 't', 0x0a: 'n', 0x0d: 'r', 0x27: "'", 0x5c: '\\' }[byte];
  if (escape) return `\\${escape}`;
  return byte >= 0x20 && byte < 0x7f
    ? String.fromCharCode(byte)
    : `\\x${toHex([byte]).toLowerCase()}`;
}

const NOTATIONS = {
  'Arduino, hex': (bytes) => each(bytes, unpadded).toUpperCase(),
  'Arduino, with the time': (bytes) => `21:04:05.123 -> RX: ${each(bytes, unpadded)} `,
  'Arduino, decimal': (bytes) => each(bytes, String),
  'Python, a list of hex()': (bytes) => `[${each(bytes, (byte) => `'0x${unpadded(byte)}'`, ', ')}]`,
  'Python, a list of strings': (bytes) => `[${each(bytes, (byte) => `'${toHex([byte])}'`, ', ')}]`,
  'Python, bytes': (bytes) => `got b'${each(bytes, pythonByte, '')}'`,
  'Python, logging': (bytes) => `2024-03-01 21:04:05,123 ${each(bytes, String)}`,
  'Node.js, a Buffer': (bytes) => `<Buffer ${toHex(bytes).toLowerCase()}>`,
  'Node.js, a Uint8Array': (bytes) => inspect(Uint8Array.from(bytes)),
  'Node.js, JSON': (bytes) => JSON.stringify(Buffer.from(bytes)),
  'indented JSON': (bytes) => JSON.stringify([...bytes], null, 2),
  Java: (bytes) => `[${Int8Array.from(bytes).join(', ')}]`,
  'a terminal program': (bytes) => each(bytes, (byte) => `[${toHex([byte])}]`, ''),
  assembler: (bytes) => each(bytes, (byte) => `${toHex([byte])}h`),
};
const written = (notation, frames) => frames.map((frame) => NOTATIONS[notation](frame)).join('\n');

describe.each(Object.keys(NOTATIONS))('%s', (notation) => {
  test('any frames are read back', () => {
    fc.assert(
      fc.property(fc.array(anyFrame), (others) => {
        const frames = [fromHex(FRAMES[0]), ...others];
        expect(read(written(notation, frames), [97])).toMatchObject({
          frames: frames.map((frame) => toHex(frame)),
          skipped: 0,
        });
      }),
      { numRuns: 25 },
    );
  });

  test('a damaged frame is counted', () => {
    const log = written(notation, [...FRAMES, '68 03 18 01 73'].map(fromHex));
    expect(read(log)).toMatchObject({ frames: FRAMES, skipped: 5 });
  });
});

test.each([
  '68 3 18 1 72\n18 4 FF 2 0 E1\n80 5 BF 18 0 0 22\n',
  "['0x68', '0x3', '0x18', '0x1', '0x72']\n<Buffer 18 04 ff 02 00 e1>\n[128, 5, 191, 24, 0, 0, 34]",
  "b'h\\x03\\x18\\x01r'\nbytearray(b'\\x18\\x04\\xff\\x02\\x00\\xe1')\nb'\\x80\\x05\\xbf\\x18\\x00\\x00\"'",
  '$68 $03 $18 $01 $72\n&H18, &H4, &HFF, &H2, &H0, &HE1\n80|05|BF|18|00|00|22',
])('%j', (text) => {
  expect(read(text)).toMatchObject({ frames: FRAMES, format: 'plain', skipped: 0 });
});

test('the time before unpadded bytes is read', () => {
  expect(read('21:04:05.123 -> 68 3 18 1 72').entries[0].time).toBe('21:04:05.123');
});

test.each(['Arduino, hex', 'Python, a list of hex()', 'Java'])(
  'a whole drive on one line loses no frame: %s',
  (notation) => {
    const frames = Array.from({ length: 6_000 }, (_, index) => FRAMES[index % 3]);
    const line = NOTATIONS[notation](fromHex(frames.join(' ')));
    expect(read(line, [10_007])).toMatchObject({ frames, skipped: 0 });
  },
);

describe('a hex dump', () => {
  test.each([
    '00000000: 6803 1801 7218 04ff 0200 e180 05bf 1800  h...r...........\n00000010: 0022                                     ."\n',
    '00000000  68 03 18 01 72 18 04 ff  02 00 e1 80 05 bf 18 00  |h...r...........|\n00000010  00 22                                             |."|\n00000012\n',
    '000000 68 03 18 01 72 18 04 ff 02 00 e1 80 05 bf 18 00\n000010 00 22\n000012\n',
    '0000000 68 03 18 01 72 18 04 ff 02 00 e1 80 05 bf 18 00\n0000020 00 22\n0000022\n',
    '68031801721804ff\n0200e18005bf1800\n0022\n',
  ])('is read across its rows: %j', (text) => {
    expect(read(text)).toMatchObject({ frames: FRAMES, format: 'dump', skipped: 0 });
  });

  test('has the rows that a star stands for', () => {
    const frame = '80 06 BF 19 FB 5A 00 81';
    const row = `${frame}  ${frame}`;
    const text = `00000000  ${FRAMES[0]} ${FRAMES[0]} ${FRAMES[1]}\n00000010  ${row}\n*\n00000040\n`;
    expect(read(text).frames.slice(3)).toEqual(Array(6).fill(frame));
  });

  test('is not a log whose lines begin with a count of milliseconds', () => {
    const text = FRAMES.map((frame, index) => `00000${index}00 ${frame}`).join('\n');
    expect(read(text)).toMatchObject({ frames: FRAMES, format: 'plain' });
  });
});

describe('a log without checksums', () => {
  const MESSAGES = ['68 18 01,poll', '18 FF 02 00,answer', '80 BF 11 03,key'];
  const ADDS_UP = 'C8 3B 21 43 00 40 20 03 41 42 20,text that happens to add up';

  test.each([
    ['or lengths', [...MESSAGES, ADDS_UP]],
    ['whose text is a whole ping', [...MESSAGES, `C8 3B 21 43 00 40 ${FRAMES[0]}`]],
    ['but with lengths', FRAMES.map((frame) => frame.slice(0, -3))],
    ['or zeros', ['68 18 1', '18 FF 2 0', '80 BF 11 3']],
    ['of one line', [ADDS_UP]],
  ])('%s is refused, with that cause', (_, lines) => {
    expect(() => read(lines.join('\n'))).toThrow('in the log: its checksums are missing');
  });

  test('is refused early, however long it is', () => {
    const parser = new LogParser();
    const chunk = Buffer.from(`${MESSAGES.join('\n')}\n`.repeat(5_400));
    expect(() => parser.push(chunk)).toThrow('its checksums are missing');
  });

  test('lines like that among whole frames give no false one, and are counted', () => {
    expect(read([...FRAMES, ADDS_UP].join('\n'))).toMatchObject({
      frames: FRAMES,
      skipped: 11,
      unchecked: 1,
    });
  });
});

test.each(['Arduino, hex', 'Node.js, a Buffer', 'Arduino, decimal'])(
  'random numbers are no log, though some add up: %s',
  (notation) => {
    const random = seededRandom(1);
    const rows = Array.from({ length: 1_500 }, () =>
      Uint8Array.from({ length: 40 }, () => random() * 256),
    );
    expect(() => read(written(notation, rows), [4_096])).toThrow('no frames in the log; ');
  },
);

test('a table of small numbers is no log, though a row adds up', () => {
  expect(() => read('1, 2, 3, 4, 5\n7, 3, 7, 1, 2\n9, 9, 9, 9, 9\n')).toThrow('no frames');
});

test('an empty file is called empty', () => {
  expect(() => read('')).toThrow('in the log: it is empty');
});

test('a small binary file with a chance frame is no log', () => {
  const bytes = joined([new Uint8Array(500), fromHex(FRAMES[0]), new Uint8Array(500)]);
  expect(() => parseLog(bytes)).toThrow('no frames');
});

describeNeeding(['shared'], 'a real drive', () => {
  const frames = () => parseLog(readSharedLog('raw-e83-mp3.bin')).map(({ frame }) => frame);

  test.each(Object.keys(NOTATIONS))('reads the same as %s', (notation) => {
    expect(read(written(notation, frames())).frames).toEqual(frames().map((frame) => toHex(frame)));
  });

  test.each([
    ['checksums', (frame) => frame.slice(0, -1)],
    ['checksums and lengths', (frame) => [frame[0], ...frame.slice(2, -1)]],
  ])('is refused without its %s', (_, strip) => {
    const lines = frames().map((frame) => toHex(strip(frame)));
    expect(() => read(lines.join('\n'), [4_096])).toThrow('its checksums are missing');
  });
});
