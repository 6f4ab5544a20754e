import { crc32, createInflateRaw } from 'node:zlib';

import { Failure, messageOf } from '../../protocols/kernel/failure.js';
import { LookAhead } from './look-ahead.js';

const GZIP_MAGIC = Buffer.of(0x1f, 0x8b);
/** RFC 1952, section 2.3. */
const Length = { header: 10, extraLength: 2, headerCrc: 2, trailer: 8 } as const;
const FLAGS_OFFSET = 3;
const Has = { headerCrc: 0x02, extra: 0x04, name: 0x08, comment: 0x10 } as const;
/** Deflate expands a thousandfold at most, so this bounds what one step holds. */
const INPUT_STEP = 16 * 1024;
const OUTPUT_CHUNK = 256 * 1024;

/** Compressed data that stops early or is damaged. What could be read of it was given out. */
export class BrokenGzip extends Failure {
  constructor(
    fault: string,
    /** Whether the reading stopped before the end of the data. */
    readonly isCut: boolean,
  ) {
    super(`its gzip data ${fault}`);
  }
}

/**
 * Goes by the first bytes, not by a file's name. It reads the framing itself because `Gunzip`, at a
 * wrong checksum or at stray bytes after it, throws away the last of what it had decompressed.
 */
export async function* gunzipIfNeeded(
  chunks: AsyncIterable<Uint8Array>,
): AsyncIterable<Uint8Array> {
  const source = chunks[Symbol.asyncIterator]();
  const input = new LookAhead(source);
  try {
    yield* (await startsMember(input)) ? members(input) : input.remainder();
  } finally {
    await source.return?.();
  }
}

async function* members(input: LookAhead): AsyncIterable<Buffer> {
  do {
    await skipHeader(input);
    const checksum = yield* inflate(input);
    if ((await take(input, Length.trailer)).readUInt32LE() !== checksum) {
      throw new BrokenGzip('fails its checksum', false);
    }
  } while (await startsMember(input));
  for await (const padding of input.remainder()) {
    if (padding.some(Boolean)) throw new BrokenGzip('is followed by other bytes', false);
  }
}

async function startsMember(input: LookAhead): Promise<boolean> {
  return GZIP_MAGIC.equals((await input.peek(GZIP_MAGIC.length)).subarray(0, GZIP_MAGIC.length));
}

async function need(input: LookAhead, least: number): Promise<Buffer> {
  const bytes = await input.peek(least);
  if (bytes.length < least) throw new BrokenGzip('ends early', true);
  return bytes;
}

async function take(input: LookAhead, length: number): Promise<Buffer> {
  const bytes = await need(input, length);
  input.skip(length);
  return bytes.subarray(0, length);
}

async function skipHeader(input: LookAhead): Promise<void> {
  const flags = (await take(input, Length.header)).readUInt8(FLAGS_OFFSET);
  if (flags & Has.extra) await take(input, (await take(input, Length.extraLength)).readUInt16LE());
  if (flags & Has.name) await skipText(input);
  if (flags & Has.comment) await skipText(input);
  if (flags & Has.headerCrc) await take(input, Length.headerCrc);
}

async function skipText(input: LookAhead): Promise<void> {
  for (let end = -1; end < 0;) {
    const bytes = await need(input, 1);
    end = bytes.indexOf(0);
    input.skip(end < 0 ? bytes.length : end + 1);
  }
}

/** Takes one deflate stream and nothing after it. Returns the CRC-32 of what it gave. */
async function* inflate(input: LookAhead): AsyncGenerator<Buffer, number> {
  const output: Buffer[] = [];
  const inflater = createInflateRaw({ chunkSize: OUTPUT_CHUNK });
  let stepped: (error?: Error | null) => void = () => undefined;
  inflater.on('data', (data: Buffer) => output.push(data)).on('error', (error) => stepped(error));
  let checksum = 0;
  try {
    for (;;) {
      const step = (await need(input, 1)).subarray(0, INPUT_STEP);
      const before = inflater.bytesWritten;
      const error = await new Promise((resolve) => inflater.write(step, (stepped = resolve)));
      for (const data of output.splice(0)) {
        checksum = crc32(data, checksum);
        yield data;
      }
      if (error) throw new BrokenGzip(`is damaged (${messageOf(error)})`, true);
      const used = inflater.bytesWritten - before;
      input.skip(used);
      if (used < step.length) return checksum;
    }
  } finally {
    inflater.destroy();
  }
}
