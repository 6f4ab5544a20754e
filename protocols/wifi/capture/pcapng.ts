import { alignedTo } from '../fields.js';
import {
  BYTE_ORDERS,
  CaptureFailure,
  type CaptureFormat,
  type CaptureHandler,
  type CaptureInterface,
  checkLength,
  LITTLE_ENDIAN,
  MAX_RECORD_BYTES,
} from './capture-format.js';

/** For blocks that hold no packet, such as name tables and secrets. */
export const MAX_BLOCK_BYTES = 16 * 1024 * 1024;
export const MAX_INTERFACES = 4096;

const Block = { section: 0x0a0d0d0a, interface: 1, old: 2, simple: 3, enhanced: 6 } as const;
/** Journal entries and custom blocks: no packets, but Wireshark gives them frame numbers. */
const NUMBERED_BLOCKS = [9, 0xbad, 0x40000bad];
const Option = { end: 0, resolution: 9, fcsLength: 13, timeOffset: 14 } as const;
const BYTE_ORDER_MAGIC = 0x1a2b3c4d;
const BLOCK_HEADER = 8;
const SHORTEST_BLOCK = 12;
const PACKET_FIELDS = 20;
const CAPTURED_LENGTH = 12;
const INTERFACE_FIELDS = 8;
const NO_INTERFACE: CaptureInterface = { linkType: -1, announcesFcs: false };

interface Interface extends CaptureInterface {
  snapLength: number;
  ticksPerMicrosecond: number;
  offsetMicroseconds: number;
}

const damaged = (what: string): CaptureFailure =>
  new CaptureFailure(`${what}; the file is damaged there`);

export class PcapngFormat implements CaptureFormat {
  #order = LITTLE_ENDIAN;
  #interfaces: Interface[] = [];
  #lastStamp = 0;

  private constructor(private readonly handler: CaptureHandler) {}

  static recognise(start: Buffer, handler: CaptureHandler): PcapngFormat | undefined {
    return start.readUInt32LE(0) === Block.section ? new PcapngFormat(handler) : undefined;
  }

  read(bytes: Buffer, offset: number): number {
    if (offset + SHORTEST_BLOCK > bytes.length) return 0;
    const type = this.#order.u32(bytes, offset);
    if (type === Block.section) this.#beginSection(bytes, offset);
    const order = this.#order;
    const length = order.u32(bytes, offset + 4);
    const start = offset + BLOCK_HEADER;
    const hasPacketFields = type === Block.enhanced || type === Block.old;
    if (hasPacketFields && start + PACKET_FIELDS <= bytes.length) {
      checkLength('a record', order.u32(bytes, start + CAPTURED_LENGTH), MAX_RECORD_BYTES);
    }
    checkLength('a block', length, hasPacketFields ? 2 * MAX_RECORD_BYTES : MAX_BLOCK_BYTES);
    if (length < SHORTEST_BLOCK) throw damaged(`a block has the impossible length ${length}`);
    if (offset + length > bytes.length) return 0;
    const end = offset + length - 4;
    if (order.u32(bytes, end) !== length) throw damaged("a block's two length fields differ");

    if (hasPacketFields) this.#readPacket(bytes, start, end, type);
    else if (type === Block.simple) this.#readSimplePacket(bytes.subarray(start, end));
    else if (type === Block.interface) this.#readInterface(bytes.subarray(start, end));
    else if (NUMBERED_BLOCKS.includes(type)) this.#report(NO_INTERFACE, Buffer.alloc(0), 0);
    return length;
  }

  #beginSection(bytes: Buffer, offset: number): void {
    const order = BYTE_ORDERS.find((each) => each.u32(bytes, offset + 8) === BYTE_ORDER_MAGIC);
    if (!order) throw damaged('a section header has no byte-order mark');
    this.#order = order;
    this.#interfaces = [];
  }

  #readInterface(body: Buffer): void {
    if (body.length < INTERFACE_FIELDS) throw damaged('an interface block is too short');
    if (this.#interfaces.length >= MAX_INTERFACES) {
      throw damaged(`a section has more than ${MAX_INTERFACES} interfaces`);
    }
    const options = this.#readOptions(body.subarray(INTERFACE_FIELDS));
    const resolution = options.get(Option.resolution)?.[0] ?? 6;
    const offset = options.get(Option.timeOffset);
    const described: Interface = {
      linkType: this.#order.u16(body, 0),
      announcesFcs: (options.get(Option.fcsLength)?.[0] ?? 0) > 0,
      snapLength: this.#order.u32(body, 4) || Infinity,
      ticksPerMicrosecond: (resolution & 0x80 ? 2 : 10) ** (resolution & 0x7f) / 1e6,
      offsetMicroseconds: offset?.length === 8 ? Number(this.#order.i64(offset, 0)) * 1e6 : 0,
    };
    this.#interfaces.push(described);
    this.handler.interface(described, false);
  }

  #readOptions(bytes: Buffer): Map<number, Buffer> {
    const options = new Map<number, Buffer>();
    for (let offset = 0; offset + 4 <= bytes.length;) {
      const code = this.#order.u16(bytes, offset);
      if (code === Option.end) break;
      const end = offset + 4 + this.#order.u16(bytes, offset + 2);
      options.set(code, bytes.subarray(offset + 4, end));
      offset = alignedTo(4, end);
    }
    return options;
  }

  #readPacket(bytes: Buffer, start: number, end: number, type: number): void {
    const order = this.#order;
    const dataStart = start + PACKET_FIELDS;
    const dataEnd = dataStart + (dataStart <= end ? order.u32(bytes, start + CAPTURED_LENGTH) : 0);
    if (dataEnd > end) throw damaged('a packet is longer than its block');
    const from = this.#interface(
      type === Block.old ? order.u16(bytes, start) : order.u32(bytes, start),
    );
    // In two parts, since a count of nanoseconds does not fit a double.
    const high = order.u32(bytes, start + 4) * 2 ** 32;
    const carried = high % from.ticksPerMicrosecond;
    this.#lastStamp =
      from.offsetMicroseconds +
      Math.round((high - carried) / from.ticksPerMicrosecond) +
      Math.floor((carried + order.u32(bytes, start + 8)) / from.ticksPerMicrosecond);
    this.#report(from, bytes.subarray(dataStart, dataEnd), order.u32(bytes, start + 16));
  }

  #readSimplePacket(body: Buffer): void {
    if (body.length < 4) throw damaged('a packet block is too short');
    const from = this.#interface(0);
    const originalLength = this.#order.u32(body, 0);
    const bytes = body.subarray(4, 4 + Math.min(originalLength, from.snapLength));
    checkLength('a record', bytes.length, MAX_RECORD_BYTES);
    this.#report(from, bytes, originalLength);
  }

  #interface(index: number): Interface {
    const described = this.#interfaces[index];
    if (!described) throw damaged(`a packet names interface ${index}, which is not described`);
    return described;
  }

  #report(from: CaptureInterface, bytes: Buffer, originalLength: number): void {
    this.handler.record({ interface: from, stamp: this.#lastStamp, bytes, originalLength });
  }
}
