import { alignedTo } from '../fields.js';
import { FCS_BITS, LINK_TYPE_OFFSET, type PcapVariant, pcapVariantOf } from './pcap.js';
import {
  Block,
  BLOCK_HEADER,
  BYTE_ORDER_MAGIC,
  CAPTURED_LENGTH,
  NUMBERED_BLOCKS,
  Option,
  PACKET_FIELDS,
} from './pcapng.js';

/** Past this many, the frame that they wait for is written with `UNSETTLED`. */
const MAX_WAITING_BLOCKS = 65_536;
const UNSETTLED = 'still held when this was written';

const TRAILER = 4;
const UNKNOWN_LENGTH = 0xffff_ffff;
const SECTION_LENGTH_OFFSET = 16;
const SNAP_LENGTH = { inPcap: 16, inInterface: 12 };
const FCS_LENGTH_IN_BITS = 32;

interface Waiting {
  /** Wireshark's number for it, or 0 if it has none. */
  frame: number;
  build: (comment: string) => Buffer;
}

/**
 * Writes a capture again as pcapng, with a comment on each frame. The blocks of a pcapng file stay
 * as they are, so its time stamps, interface names, secrets and own comments do too.
 */
export class CaptureAnnotator {
  #waiting: Waiting[] = [];
  readonly #comments = new Map<number, string>();
  #frames = 0;
  #written = 0;
  #pcap: PcapVariant | undefined;
  #isFirst = true;
  #isLittle = true;
  /** Of the section's first interface, which simple packet blocks belong to. */
  #snapLength: number | undefined;

  /** Takes each whole header, record or block of the file in turn. */
  add(unit: Buffer): void {
    const bytes = Buffer.from(unit);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const isFirst = this.#isFirst;
    this.#isFirst = false;
    if (isFirst) this.#pcap = pcapVariantOf(view);
    if (!this.#pcap) this.#addBlock(bytes, view);
    else if (isFirst) this.#addFileHeader(view, this.#pcap);
    else this.#addRecord(bytes, view, this.#pcap);
  }

  comment(frame: number, text: string): void {
    if (frame > this.#written) this.#comments.set(frame, text);
  }

  /** What can be written so far: everything before the first frame that lacks its comment. */
  take(): Buffer {
    const blocks: Buffer[] = [];
    for (const { frame, build } of this.#waiting) {
      const comment = frame === 0 ? '' : this.#comments.get(frame);
      if (comment === undefined && this.#waiting.length - blocks.length <= MAX_WAITING_BLOCKS)
        break;
      blocks.push(build(comment ?? UNSETTLED));
      this.#comments.delete(frame);
      this.#written = Math.max(this.#written, frame);
    }
    this.#waiting = this.#waiting.slice(blocks.length);
    return Buffer.concat(blocks);
  }

  #addFileHeader(view: DataView, { isLittle, ticksPerMicrosecond }: PcapVariant): void {
    const field = view.getUint32(LINK_TYPE_OFFSET, isLittle);
    const section = fields(true, BYTE_ORDER_MAGIC, 1, UNKNOWN_LENGTH, UNKNOWN_LENGTH);
    const described = [
      fields(true, field & 0xffff, view.getUint32(SNAP_LENGTH.inPcap, isLittle)),
      option(true, Option.resolution, Buffer.of(6 + Math.log10(ticksPerMicrosecond))),
      field >>> 24 === FCS_BITS
        ? option(true, Option.fcsLength, Buffer.of(FCS_LENGTH_IN_BITS))
        : NOTHING,
      option(true, Option.end, NOTHING),
    ];
    this.#keep(block(true, Block.section, [section]));
    this.#keep(block(true, Block.interface, described));
  }

  #addRecord(bytes: Buffer, view: DataView, variant: PcapVariant): void {
    const field = (index: number): number => view.getUint32(4 * index, variant.isLittle);
    const ticks = BigInt(field(0)) * BigInt(1e6 * variant.ticksPerMicrosecond) + BigInt(field(1));
    const stamp = [Number(ticks >> 32n), Number(BigInt.asUintN(32, ticks))];
    const head = fields(true, 0, ...stamp, field(2), field(3));
    this.#addPacket(Block.enhanced, [head, padded(bytes.subarray(variant.recordHeader))], NOTHING);
  }

  #addBlock(bytes: Buffer, view: DataView): void {
    if (view.getUint32(0) === Block.section) {
      this.#isLittle = view.getUint32(BLOCK_HEADER, true) === BYTE_ORDER_MAGIC;
      this.#snapLength = undefined;
      // The comments make the section longer than it says.
      bytes.subarray(SECTION_LENGTH_OFFSET, -TRAILER).subarray(0, 8).fill(0xff);
    }
    const isLittle = this.#isLittle;
    const type = view.getUint32(0, isLittle);
    const body = bytes.subarray(BLOCK_HEADER, -TRAILER);
    if (type === Block.enhanced || type === Block.old) {
      const end = PACKET_FIELDS + view.getUint32(BLOCK_HEADER + CAPTURED_LENGTH, isLittle);
      this.#addPacket(type, [padded(body.subarray(0, end))], body.subarray(alignedTo(4, end)));
    } else if (type === Block.simple) {
      // It has no room for options, so it becomes an enhanced block, without a time.
      const original = view.getUint32(BLOCK_HEADER, isLittle);
      const data = body.subarray(4, 4 + Math.min(original, this.#snapLength || original));
      const head = fields(isLittle, 0, 0, 0, data.length, original);
      this.#addPacket(Block.enhanced, [head, padded(data)], NOTHING);
    } else {
      if (type === Block.interface)
        this.#snapLength ??= view.getUint32(SNAP_LENGTH.inInterface, isLittle);
      this.#keep(bytes, NUMBERED_BLOCKS.includes(type) ? ++this.#frames : 0);
    }
  }

  #addPacket(type: number, parts: Buffer[], options: Buffer): void {
    const isLittle = this.#isLittle;
    const rest = options.length > 0 ? options : option(isLittle, Option.end, NOTHING);
    this.#waiting.push({
      frame: ++this.#frames,
      build: (comment) =>
        block(isLittle, type, [
          ...parts,
          option(isLittle, Option.comment, Buffer.from(comment)),
          rest,
        ]),
    });
  }

  #keep(bytes: Buffer, frame = 0): void {
    this.#waiting.push({ frame, build: () => bytes });
  }
}

const NOTHING = Buffer.alloc(0);

function fields(isLittle: boolean, ...values: number[]): Buffer {
  const bytes = Buffer.allocUnsafe(4 * values.length);
  values.forEach((value, index) => bytes.writeUInt32LE(value, 4 * index));
  return isLittle ? bytes : bytes.swap32();
}

function padded(bytes: Buffer): Buffer {
  return Buffer.concat([bytes], alignedTo(4, bytes.length));
}

function option(isLittle: boolean, code: number, value: Buffer): Buffer {
  const head = isLittle ? code + value.length * 0x10000 : code * 0x10000 + value.length;
  return Buffer.concat([fields(isLittle, head), padded(value)]);
}

function block(isLittle: boolean, type: number, parts: Buffer[]): Buffer {
  const length = parts.reduce((sum, part) => sum + part.length, BLOCK_HEADER + TRAILER);
  return Buffer.concat([fields(isLittle, type, length), ...parts, fields(isLittle, length)]);
}
