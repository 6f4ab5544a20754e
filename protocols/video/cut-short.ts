/** Reads up to `length` bytes of a file. */
export type ReadAt = (offset: number, length: number) => Promise<Uint8Array>;

/** Some cameras count a header too many. */
const SLACK_BYTES = 16;
const MAX_SECTIONS = 4_096;
const HEADER_BYTES = 16;
const EBML_HEADER = 0x1a45dfa3;
const MP4_FIRST_BOXES = ['ftyp', 'moov', 'mdat', 'wide', 'free', 'skip'];
/** Anything else that overruns is a vendor's trailer, and costs no picture. */
const MP4_VITAL_BOXES = ['mdat', 'moov', 'moof'];

/** A top-level section's whole length; 0 when that is left open, or the bytes are no section. */
type Measure = (header: Buffer) => { length: number; vital: boolean };

const riffChunk: Measure = (header) => {
  const size = header.readUInt32LE(4);
  const isKnown = header.toString('latin1', 0, 4) === 'RIFF' && size !== 0xffff_ffff;
  return { length: isKnown ? 8 + size + (size % 2) : 0, vital: true };
};

const mp4Box: Measure = (header) => {
  const size = header.readUInt32BE(0);
  return {
    length: size === 1 ? Number(header.readBigUInt64BE(8)) : size,
    vital: MP4_VITAL_BOXES.includes(header.toString('latin1', 4, 8)),
  };
};

/** RFC 8794 section 4: the leading zeros of a size give its width, and all ones mean "unknown". */
const ebmlElement: Measure = (header) => {
  const width = Math.clz32(header.readUInt8(4)) - 23;
  const unknown = (1n << BigInt(7 * width)) - 1n;
  const size = (header.readBigUInt64BE(4) >> BigInt(64 - 8 * width)) & unknown;
  const vital = header.readUInt32BE(0) === 0x18538067;
  return { length: width > 8 || size === unknown ? 0 : 4 + width + Number(size), vital };
};

function measureFor(header: Buffer): Measure | undefined {
  if (header.toString('latin1', 0, 4) === 'RIFF') return riffChunk;
  if (header.readUInt32BE(0) === EBML_HEADER) return ebmlElement;
  return MP4_FIRST_BOXES.includes(header.toString('latin1', 4, 8)) ? mp4Box : undefined;
}

/**
 * Whether an AVI, MP4 or Matroska file ends before its own headers say. ffprobe does not tell: it
 * reports the length that was promised, or for AVI quietly scales it down.
 */
export async function isCutShort(read: ReadAt, fileSize: number): Promise<boolean> {
  const headerAt = async (offset: number): Promise<Buffer> =>
    Buffer.concat([await read(offset, HEADER_BYTES), Buffer.alloc(HEADER_BYTES)]);
  const measure = measureFor(await headerAt(0));
  let offset = 0;
  for (let sections = 0; measure && offset < fileSize && sections < MAX_SECTIONS; sections++) {
    const { length, vital } = measure(await headerAt(offset));
    if (length === 0) return false;
    offset += length;
    if (vital && offset > fileSize + SLACK_BYTES) return true;
  }
  return false;
}
