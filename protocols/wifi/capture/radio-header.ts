import { alignedTo } from '../fields.js';
import type { Span } from '../span.js';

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

type Reader = (record: Span) => RadioHeader | 'malformed' | 'not-802.11';

const silentHeader = (length: number): RadioHeader => ({
  length,
  fcs: 'unknown',
  failed: false,
  padded: false,
});

const SHORTEST_HEADER = 8;
const Present = { timer: 0x01, flags: 0x02, anotherWord: 0x8000_0000 } as const;
export const RadiotapFlag = { fcs: 0x10, padded: 0x20, failed: 0x40 } as const;

const readRadiotap: Reader = ({ view, start, end }) => {
  if (end - start < SHORTEST_HEADER || view.getUint8(start) !== 0) return 'malformed';
  const length = view.getUint16(start + 2, true);
  if (length < SHORTEST_HEADER || length > end - start) return 'malformed';
  let offset = SHORTEST_HEADER;
  for (; view.getInt32(start + offset - 4, true) & Present.anotherWord; offset += 4) {
    if (offset + 4 > length) return 'malformed';
  }
  const present = view.getInt32(start + 4, true);
  if (!(present & Present.flags)) return silentHeader(length);
  if (present & Present.timer) offset = alignedTo(8, offset) + 8;
  if (offset >= length) return 'malformed';
  const flags = view.getUint8(start + offset);
  return {
    length,
    fcs: flags & RadiotapFlag.fcs ? 'present' : 'absent',
    failed: (flags & RadiotapFlag.failed) !== 0,
    padded: (flags & RadiotapFlag.padded) !== 0,
  };
};

const Ppi = { aligned: 0x01, commonField: 2, flagsOffset: 12, fcs: 0x01, failed: 0x04 } as const;

const readPpi: Reader = ({ view, start, end }) => {
  if (end - start < SHORTEST_HEADER) return 'malformed';
  const header = silentHeader(view.getUint16(start + 2, true));
  if (header.length < SHORTEST_HEADER || header.length > end - start) return 'malformed';
  if (view.getUint32(start + 4, true) !== LinkType.bare) return 'not-802.11';
  const alignment = view.getUint8(start + 1) & Ppi.aligned ? 4 : 1;
  for (let offset = SHORTEST_HEADER; offset + Ppi.flagsOffset + 2 <= header.length;) {
    const field = start + offset;
    if (view.getUint16(field, true) === Ppi.commonField) {
      const flags = view.getUint16(field + Ppi.flagsOffset, true);
      header.fcs = flags & Ppi.fcs ? 'present' : 'absent';
      header.failed = (flags & Ppi.failed) !== 0;
    }
    offset = alignedTo(alignment, offset + 4 + view.getUint16(field + 2, true));
  }
  return header;
};

const AVS_MAGIC = 0x8021100;
const PRISM_LENGTH = 144;
const PRISM_CODES = [0x41, 0x44];

const fitting = ({ start, end }: Span, length: number): RadioHeader | 'malformed' =>
  length >= SHORTEST_HEADER && length <= end - start ? silentHeader(length) : 'malformed';

const readAvs: Reader = (record) =>
  record.end - record.start < SHORTEST_HEADER
    ? 'malformed'
    : fitting(record, record.view.getUint32(record.start + 4));

/** Under this link type drivers also write AVS headers, or none, and use their own byte order. */
const readPrism: Reader = (record) => {
  const { view, start, end } = record;
  if (end - start < SHORTEST_HEADER) return 'malformed';
  if (view.getUint32(start) >>> 4 === AVS_MAGIC) return readAvs(record);
  const isPrism = [true, false].some(
    (isLittle) =>
      view.getUint32(start + 4, isLittle) === PRISM_LENGTH ||
      PRISM_CODES.includes(view.getUint32(start, isLittle)),
  );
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

export function readRadioHeader(linkType: number, record: Span): ReturnType<Reader> {
  // The usual case is called by name, which lets the optimiser inline it.
  if (linkType === LinkType.radiotap) return readRadiotap(record);
  return READERS.get(linkType)?.(record) ?? 'not-802.11';
}
