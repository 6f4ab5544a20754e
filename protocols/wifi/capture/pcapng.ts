import { alignedTo } from '../fields.js';
import { type Memory, type Span, spanIn } from '../span.js';
import {
  CaptureFailure,
  type CaptureFormat,
  type CaptureHandler,
  type CaptureInterface,
  checkLength,
  MAX_RECORD_BYTES,
} from './capture-format.js';

/** For blocks that hold no packet, such as name tables and secrets. */
const MAX_BLOCK_BYTES = 16 * 1024 * 1024;
const MAX_INTERFACES = 4096;

export const Block = { section: 0x0a0d0d0a, interface: 1, old: 2, simple: 3, enhanced: 6 } as const;
/** Journal entries and custom blocks: no packets, but Wireshark gives them frame numbers. */
export const NUMBERED_BLOCKS = [9, 0xbad, 0x40000bad];
export const Option = { end: 0, comment: 1, resolution: 9, fcsLength: 13, timeOffset: 14 } as const;
export const BYTE_ORDER_MAGIC = 0x1a2b3c4d;
export const BLOCK_HEADER = 8;
const SHORTEST_BLOCK = 12;
export const PACKET_FIELDS = 20;
export const CAPTURED_LENGTH = 12;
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
  #isLittle = true;
  #interfaces: Interface[] = [];
  #lastStamp = 0;

  private constructor(private readonly handler: CaptureHandler) {}

  static recognise(start: DataView, handler: CaptureHandler): PcapngFormat | undefined {
    return start.getUint32(0) === Block.section ? new PcapngFormat(handler) : undefined;
  }

  read(memory: Memory, offset: number): number {
    const { bytes, view } = memory;
    if (offset + SHORTEST_BLOCK > bytes.length) return SHORTEST_BLOCK;
    const type = view.getUint32(offset, this.#isLittle);
    if (type === Block.section) this.#beginSection(view, offset);
    const isLittle = this.#isLittle;
    const length = view.getUint32(offset + 4, isLittle);
    const start = offset + BLOCK_HEADER;
    const hasPacketFields = type === Block.enhanced || type === Block.old;
    if (hasPacketFields && start + PACKET_FIELDS <= bytes.length) {
      checkLength('a record', view.getUint32(start + CAPTURED_LENGTH, isLittle), MAX_RECORD_BYTES);
    }
    checkLength('a block', length, hasPacketFields ? 2 * MAX_RECORD_BYTES : MAX_BLOCK_BYTES);
    if (length < SHORTEST_BLOCK) throw damaged(`a block has the impossible length ${length}`);
    if (offset + length > bytes.length) return length;
    const end = offset + length - 4;
    if (view.getUint32(end, isLittle) !== length)
      throw damaged("a block's two length fields differ");

    const body = spanIn(memory, start, end);
    if (hasPacketFields) this.#readPacket(body, type);
    else if (type === Block.simple) this.#readSimplePacket(body);
    else if (type === Block.interface) this.#readInterface(body);
    else if (NUMBERED_BLOCKS.includes(type)) this.#report(NO_INTERFACE, spanIn(body, end, end), 0);
    return length;
  }

  #beginSection(view: DataView, offset: number): void {
    const isLittle = [true, false].find(
      (each) => view.getUint32(offset + 8, each) === BYTE_ORDER_MAGIC,
    );
    if (isLittle === undefined) throw damaged('a section header has no byte-order mark');
    this.#isLittle = isLittle;
    this.#interfaces = [];
  }

  #readInterface(body: Span): void {
    const { view, start, end } = body;
    if (end - start < INTERFACE_FIELDS) throw damaged('an interface block is too short');
    if (this.#interfaces.length >= MAX_INTERFACES) {
      throw damaged(`a section has more than ${MAX_INTERFACES} interfaces`);
    }
    const isLittle = this.#isLittle;
    const options = this.#readOptions(spanIn(body, start + INTERFACE_FIELDS, end));
    const byte = (code: number): number | undefined => {
      const option = options.get(code);
      return option?.byteLength ? option.getUint8(0) : undefined;
    };
    const resolution = byte(Option.resolution) ?? 6;
    const offset = options.get(Option.timeOffset);
    const described: Interface = {
      linkType: view.getUint16(start, isLittle),
      announcesFcs: (byte(Option.fcsLength) ?? 0) > 0,
      snapLength: view.getUint32(start + 4, isLittle) || Infinity,
      ticksPerMicrosecond: (resolution & 0x80 ? 2 : 10) ** (resolution & 0x7f) / 1e6,
      offsetMicroseconds:
        offset?.byteLength === 8 ? Number(offset.getBigInt64(0, isLittle)) * 1e6 : 0,
    };
    this.#interfaces.push(described);
    this.handler.interface(described, false);
  }

  #readOptions({ view, start, end }: Span): Map<number, DataView> {
    const options = new Map<number, DataView>();
    for (let offset = start; offset + 4 <= end;) {
      const code = view.getUint16(offset, this.#isLittle);
      if (code === Option.end) break;
      const length = Math.min(view.getUint16(offset + 2, this.#isLittle), end - offset - 4);
      options.set(code, new DataView(view.buffer, view.byteOffset + offset + 4, length));
      offset += 4 + alignedTo(4, length);
    }
    return options;
  }

  #readPacket(body: Span, type: number): void {
    const { view, start, end } = body;
    const isLittle = this.#isLittle;
    const dataStart = start + PACKET_FIELDS;
    const dataEnd =
      dataStart + (dataStart <= end ? view.getUint32(start + CAPTURED_LENGTH, isLittle) : 0);
    if (dataEnd > end) throw damaged('a packet is longer than its block');
    const from = this.#interface(
      type === Block.old ? view.getUint16(start, isLittle) : view.getUint32(start, isLittle),
    );
    // In two parts, since a count of nanoseconds does not fit a double.
    const high = view.getUint32(start + 4, isLittle) * 2 ** 32;
    const carried = high % from.ticksPerMicrosecond;
    this.#lastStamp =
      from.offsetMicroseconds +
      Math.round((high - carried) / from.ticksPerMicrosecond) +
      Math.floor((carried + view.getUint32(start + 8, isLittle)) / from.ticksPerMicrosecond);
    this.#report(from, spanIn(body, dataStart, dataEnd), view.getUint32(start + 16, isLittle));
  }

  #readSimplePacket(body: Span): void {
    const start = body.start + 4;
    if (start > body.end) throw damaged('a packet block is too short');
    const from = this.#interface(0);
    const originalLength = body.view.getUint32(body.start, this.#isLittle);
    const length = Math.min(originalLength, from.snapLength, body.end - start);
    checkLength('a record', length, MAX_RECORD_BYTES);
    this.#report(from, spanIn(body, start, start + length), originalLength);
  }

  #interface(index: number): Interface {
    const described = this.#interfaces[index];
    if (!described) throw damaged(`a packet names interface ${index}, which is not described`);
    return described;
  }

  #report(from: CaptureInterface, { bytes, view, start, end }: Span, originalLength: number): void {
    const stamp = this.#lastStamp;
    this.handler.record({ bytes, view, start, end, interface: from, stamp, originalLength });
  }
}
