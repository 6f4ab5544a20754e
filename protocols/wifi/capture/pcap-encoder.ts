import { ADDRESS_LENGTH, writeAddress } from '../address.js';
import { ETHERNET_HEADER, type ReceivedPacket } from '../msdu.js';
import { copyBytes, spanOf } from '../span.js';
import { MAX_RECORD_BYTES } from './capture-format.js';
import { FILE_HEADER, LINK_TYPE_OFFSET, PCAP_MAGIC, RECORD_HEADER } from './pcap.js';

const VERSION_2_4 = 0x0004_0002;
const SNAP_LENGTH_OFFSET = 16;
const GROWTH = 4;
const LAST_STAMP = 2 ** 32 * 1e6 - 1;

/** Builds a pcap file in batches, in one buffer that it reuses. */
export class PcapEncoder {
  #memory = spanOf(Buffer.alloc(FILE_HEADER));
  #length = FILE_HEADER;

  constructor(linkType: number) {
    const { view } = this.#memory;
    view.setUint32(0, PCAP_MAGIC, true);
    view.setUint32(4, VERSION_2_4, true);
    view.setUint32(SNAP_LENGTH_OFFSET, MAX_RECORD_BYTES, true);
    view.setUint32(LINK_TYPE_OFFSET, linkType, true);
  }

  /** `stamp` is in microseconds since 1970. */
  add(stamp: number, record: Uint8Array): void {
    const offset = this.#begin(stamp, record.length);
    this.#memory.bytes.set(record, offset);
  }

  addEthernet(stamp: number, packet: ReceivedPacket): void {
    const offset = this.#begin(stamp, ETHERNET_HEADER + packet.end - packet.start);
    const { view } = this.#memory;
    writeAddress(view, offset, packet.destination);
    writeAddress(view, offset + ADDRESS_LENGTH, packet.source);
    view.setUint16(offset + 2 * ADDRESS_LENGTH, packet.type);
    copyBytes(packet, packet.start, packet.end, this.#memory, offset + ETHERNET_HEADER);
  }

  /** What was added since the last call. It stays valid until more is added. */
  take(): Buffer {
    const batch = this.#memory.bytes.subarray(0, this.#length);
    this.#length = 0;
    return batch;
  }

  /** Writes a record's header, and returns where its bytes go. */
  #begin(stamp: number, length: number): number {
    const start = this.#length;
    this.#length += RECORD_HEADER + length;
    if (this.#length > this.#memory.end) this.#grow(start);
    const { view } = this.#memory;
    const time = Math.min(Math.max(Math.round(stamp), 0), LAST_STAMP);
    const seconds = Math.floor(time / 1e6);
    view.setUint32(start, seconds, true);
    view.setUint32(start + 4, time - seconds * 1e6, true);
    view.setUint32(start + 8, length, true);
    view.setUint32(start + 12, length, true);
    return start + RECORD_HEADER;
  }

  #grow(used: number): void {
    const larger = Buffer.alloc(GROWTH * this.#length);
    this.#memory.bytes.copy(larger, 0, 0, used);
    this.#memory = spanOf(larger);
  }
}
