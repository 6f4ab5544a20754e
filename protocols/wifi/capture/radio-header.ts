import { alignedTo } from '../fields.js';

export const LinkType = {
  ethernet: 1,
  bare: 105,
  prism: 119,
  radiotap: 127,
  avs: 163,
  ppi: 192,
} as const;

/** What the capturing radio put before a frame. */
export interface RadioHeader {
  length: number;
  fcs: 'present' | 'absent' | 'unknown';
  /** The radio found the FCS wrong. */
  failed: boolean;
  /** The MAC header is padded to a multiple of four bytes. */
  padded: boolean;
}

type Reader = (record: Buffer) => RadioHeader | 'malformed' | 'not-802.11';

const silentHeader = (length: number): RadioHeader => ({
  length,
  fcs: 'unknown',
  failed: false,
  padded: false,
});

const SHORTEST_HEADER = 8;
const Present = { timer: 0x01, flags: 0x02, anotherWord: 0x8000_0000 } as const;
export const RadiotapFlag = { fcs: 0x10, padded: 0x20, failed: 0x40 } as const;

const readRadiotap: Reader = (record) => {
  if (record.length < SHORTEST_HEADER || record[0] !== 0) return 'malformed';
  const length = record.readUInt16LE(2);
  if (length < SHORTEST_HEADER || length > record.length) return 'malformed';
  let offset = SHORTEST_HEADER;
  for (; record.readUInt32LE(offset - 4) & Present.anotherWord; offset += 4) {
    if (offset + 4 > length) return 'malformed';
  }
  const present = record.readUInt32LE(4);
  if (!(present & Present.flags)) return silentHeader(length);
  if (present & Present.timer) offset = alignedTo(8, offset) + 8;
  if (offset >= length) return 'malformed';
  const flags = record.readUInt8(offset);
  return {
    length,
    fcs: flags & RadiotapFlag.fcs ? 'present' : 'absent',
    failed: (flags & RadiotapFlag.failed) !== 0,
    padded: (flags & RadiotapFlag.padded) !== 0,
  };
};

const Ppi = { aligned: 0x01, commonField: 2, flagsOffset: 12, fcs: 0x01, failed: 0x04 } as const;

const readPpi: Reader = (record) => {
  if (record.length < SHORTEST_HEADER) return 'malformed';
  const header = silentHeader(record.readUInt16LE(2));
  if (header.length < SHORTEST_HEADER || header.length > record.length) return 'malformed';
  if (record.readUInt32LE(4) !== LinkType.bare) return 'not-802.11';
  const alignment = record.readUInt8(1) & Ppi.aligned ? 4 : 1;
  for (let offset = SHORTEST_HEADER; offset + Ppi.flagsOffset + 2 <= header.length;) {
    if (record.readUInt16LE(offset) === Ppi.commonField) {
      const flags = record.readUInt16LE(offset + Ppi.flagsOffset);
      header.fcs = flags & Ppi.fcs ? 'present' : 'absent';
      header.failed = (flags & Ppi.failed) !== 0;
    }
    offset = alignedTo(alignment, offset + 4 + record.readUInt16LE(offset + 2));
  }
  return header;
};

const AVS_MAGIC = 0x8021100;
const PRISM_LENGTH = 144;
const PRISM_CODES = [0x41, 0x44];

const fitting = (record: Buffer, length: number): RadioHeader | 'malformed' =>
  length >= SHORTEST_HEADER && length <= record.length ? silentHeader(length) : 'malformed';

const readAvs: Reader = (record) =>
  record.length < SHORTEST_HEADER ? 'malformed' : fitting(record, record.readUInt32BE(4));

/** Under this link type drivers also write AVS headers, or none, and use their own byte order. */
const readPrism: Reader = (record) => {
  if (record.length < SHORTEST_HEADER) return 'malformed';
  if (record.readUInt32BE(0) >>> 4 === AVS_MAGIC) return readAvs(record);
  const codes = [record.readUInt32LE(0), record.readUInt32BE(0)];
  const lengths = [record.readUInt32LE(4), record.readUInt32BE(4)];
  const isPrism =
    lengths.includes(PRISM_LENGTH) || codes.some((code) => PRISM_CODES.includes(code));
  return isPrism ? fitting(record, PRISM_LENGTH) : silentHeader(0);
};

const READERS = new Map<number, Reader>([
  [LinkType.bare, () => silentHeader(0)],
  [LinkType.prism, readPrism],
  [LinkType.radiotap, readRadiotap],
  [LinkType.avs, readAvs],
  [LinkType.ppi, readPpi],
]);

export function isWifiLinkType(linkType: number): boolean {
  return READERS.has(linkType);
}

export function readRadioHeader(linkType: number, record: Buffer): ReturnType<Reader> {
  return READERS.get(linkType)?.(record) ?? 'not-802.11';
}
