import { Readable } from 'node:stream';
import { gunzipSync, gzipSync } from 'node:zlib';

import { describe, expect, test } from '@jest/globals';

import { gunzipIfNeeded } from '../../../io/wifi/gunzip.js';
import { seededRandom } from '../../../protocols/kernel/random.js';

const TEXT = Buffer.from('a capture, '.repeat(40));
const PACKED = gzipSync(TEXT);
const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

/** Through one buffer that is used again, as a file is read. */
async function* inChunks(bytes, size) {
  const buffer = Buffer.alloc(size);
  for (let offset = 0; offset < bytes.length; offset += size) {
    yield await Promise.resolve(buffer.subarray(0, bytes.copy(buffer, 0, offset)));
  }
}

async function read(chunks) {
  const given = [];
  let fault;
  try {
    for await (const chunk of gunzipIfNeeded(chunks)) given.push(Buffer.from(chunk));
  } catch (error) {
    fault = error.message;
  }
  return { text: Buffer.concat(given).toString('latin1'), fault };
}

const withFields = joined(PACKED.subarray(0, 10), '\x02\0\0\0name\0comment\0', PACKED.subarray(10));
withFields[3] = 0x1c;
const withWrongSum = Buffer.from(PACKED).fill(0, PACKED.length - 8, PACKED.length - 4);

describe.each([1, 7, 4096])('in chunks of %i bytes', (size) => {
  test.each([
    ['plain bytes', TEXT, TEXT],
    ['a single byte', Buffer.of(0x1f), '\x1f'],
    ['optional header fields', withFields, gunzipSync(withFields)],
    ['several members', joined(PACKED, gzipSync(''), PACKED), joined(TEXT, TEXT)],
    ['padding', joined(PACKED, [0, 0, 0]), TEXT],
  ])('reads %s', async (_, bytes, text) => {
    expect(await read(inChunks(bytes, size))).toEqual({ text: String(text), fault: undefined });
  });

  test.each([
    ['is followed by other bytes', joined(PACKED, 'stray')],
    ['fails its checksum', withWrongSum],
    ['ends early', PACKED.subarray(0, -8)],
    ['is damaged (invalid block type)', joined(PACKED, PACKED.subarray(0, 10), [0xff])],
  ])('loses nothing of data that %s', async (fault, bytes) => {
    expect(await read(inChunks(bytes, size))).toEqual({
      text: String(TEXT),
      fault: `its gzip data ${fault}`,
    });
  });
});

test('long data comes out whole, whether it shrank much or not at all', async () => {
  const random = seededRandom(1);
  const noise = Buffer.from(Array.from({ length: 100_000 }, () => random() * 256));
  const long = joined(noise, Buffer.alloc(3_000_000));
  const { text, fault } = await read(inChunks(gzipSync(long), 50_000));

  expect([text === long.toString('latin1'), fault]).toEqual([true, undefined]);
});

test('a reader that stops early closes the source', async () => {
  const source = Readable.from([PACKED, PACKED, PACKED]);
  const reader = gunzipIfNeeded(source)[Symbol.asyncIterator]();
  await reader.next();
  await reader.return();

  expect(source.destroyed).toBe(true);
});
