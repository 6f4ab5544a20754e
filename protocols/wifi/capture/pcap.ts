import type { Memory } from '../span.js';
import {
  type CaptureFormat,
  type CaptureHandler,
  type CaptureInterface,
  checkLength,
  MAX_RECORD_BYTES,
} from './capture-format.js';

export const PCAP_MAGIC = 0xa1b2c3d4;
export const FILE_HEADER = 24;
export const RECORD_HEADER = 16;
export const LINK_TYPE_OFFSET = 20;

/** The link type field's upper bits, when they announce an FCS of two 16-bit words. */
export const FCS_BITS = 0x24;

interface Variant {
  ticksPerMicrosecond: number;
  recordHeader: number;
}

const VARIANTS = new Map<number, Variant>([
  [PCAP_MAGIC, { ticksPerMicrosecond: 1, recordHeader: RECORD_HEADER }],
  [0xa1b23c4d, { ticksPerMicrosecond: 1000, recordHeader: RECORD_HEADER }],
  // The "modified" pcap that some routers still write.
  [0xa1b2cd34, { ticksPerMicrosecond: 1, recordHeader: RECORD_HEADER + 8 }],
]);

export type PcapVariant = Variant & { isLittle: boolean };

/** By the start of a file. Undefined if it is no pcap. */
export function pcapVariantOf(start: DataView): PcapVariant | undefined {
  for (const isLittle of [true, false]) {
    const variant = VARIANTS.get(start.getUint32(0, isLittle));
    if (variant) return { ...variant, isLittle };
  }
  return undefined;
}

export class PcapFormat implements CaptureFormat {
  #interface: CaptureInterface | undefined;

  private constructor(
    private readonly isLittle: boolean,
    private readonly variant: Variant,
    private readonly handler: CaptureHandler,
  ) {}

  static recognise(start: DataView, handler: CaptureHandler): PcapFormat | undefined {
    const variant = pcapVariantOf(start);
    return variant && new PcapFormat(variant.isLittle, variant, handler);
  }

  read({ bytes, view }: Memory, offset: number): number {
    if (!this.#interface) return this.#readFileHeader(view);
    const { isLittle, variant } = this;
    const start = offset + variant.recordHeader;
    if (start > bytes.length) return variant.recordHeader;
    const length = view.getUint32(offset + 8, isLittle);
    checkLength('a record', length, MAX_RECORD_BYTES);
    const end = start + length;
    if (end > bytes.length) return end - offset;
    const ticks = view.getUint32(offset + 4, isLittle);
    this.handler.record({
      bytes,
      view,
      start,
      end,
      interface: this.#interface,
      stamp:
        view.getUint32(offset, isLittle) * 1e6 + Math.floor(ticks / variant.ticksPerMicrosecond),
      originalLength: view.getUint32(offset + 12, isLittle),
    });
    return end - offset;
  }

  #readFileHeader(view: DataView): number {
    if (view.byteLength < FILE_HEADER) return FILE_HEADER;
    const field = view.getUint32(LINK_TYPE_OFFSET, this.isLittle);
    this.#interface = { linkType: field & 0xffff, announcesFcs: field >>> 24 === FCS_BITS };
    this.handler.interface(this.#interface, true);
    return FILE_HEADER;
  }
}
