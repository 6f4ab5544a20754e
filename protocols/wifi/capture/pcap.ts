import {
  BYTE_ORDERS,
  type ByteOrder,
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
const FCS_BITS = 0x24;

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

export class PcapFormat implements CaptureFormat {
  #interface: CaptureInterface | undefined;

  private constructor(
    private readonly order: ByteOrder,
    private readonly variant: Variant,
    private readonly handler: CaptureHandler,
  ) {}

  static recognise(start: Buffer, handler: CaptureHandler): PcapFormat | undefined {
    for (const order of BYTE_ORDERS) {
      const variant = VARIANTS.get(order.u32(start, 0));
      if (variant) return new PcapFormat(order, variant, handler);
    }
    return undefined;
  }

  read(bytes: Buffer, offset: number): number {
    if (!this.#interface) return this.#readFileHeader(bytes);
    const { order, variant } = this;
    const start = offset + variant.recordHeader;
    if (start > bytes.length) return 0;
    const length = order.u32(bytes, offset + 8);
    checkLength('a record', length, MAX_RECORD_BYTES);
    if (start + length > bytes.length) return 0;
    const microseconds = Math.floor(order.u32(bytes, offset + 4) / variant.ticksPerMicrosecond);
    this.handler.record({
      interface: this.#interface,
      stamp: order.u32(bytes, offset) * 1e6 + microseconds,
      bytes: bytes.subarray(start, start + length),
      originalLength: order.u32(bytes, offset + 12),
    });
    return variant.recordHeader + length;
  }

  #readFileHeader(bytes: Buffer): number {
    if (bytes.length < FILE_HEADER) return 0;
    const field = this.order.u32(bytes, LINK_TYPE_OFFSET);
    this.#interface = { linkType: field & 0xffff, announcesFcs: field >>> 24 === FCS_BITS };
    this.handler.interface(this.#interface, true);
    return FILE_HEADER;
  }
}
