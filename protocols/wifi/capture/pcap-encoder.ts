import { ADDRESS_LENGTH } from '../address.js';
import { ETHERNET_HEADER, type EthernetPacket } from '../msdu.js';
import { MAX_RECORD_BYTES } from './capture-format.js';
import { FILE_HEADER, LINK_TYPE_OFFSET, PCAP_MAGIC, RECORD_HEADER } from './pcap.js';

const VERSION_2_4 = 0x0004_0002;
const SNAP_LENGTH_OFFSET = 16;
const LAST_STAMP = 2 ** 32 * 1e6 - 1;

/** Builds a pcap file in batches, in one buffer that it reuses. */
export class PcapEncoder {
  #buffer = Buffer.alloc(FILE_HEADER);
  #length = FILE_HEADER;

  constructor(linkType: number) {
    this.#buffer.writeUInt32LE(PCAP_MAGIC, 0);
    this.#buffer.writeUInt32LE(VERSION_2_4, 4);
    this.#buffer.writeUInt32LE(MAX_RECORD_BYTES, SNAP_LENGTH_OFFSET);
    this.#buffer.writeUInt32LE(linkType, LINK_TYPE_OFFSET);
  }

  /** `stamp` is in microseconds since 1970. */
  add(stamp: number, record: Uint8Array): void {
    const offset = this.#begin(stamp, record.length);
    this.#buffer.set(record, offset);
  }

  addEthernet(stamp: number, { destination, source, type, payload }: EthernetPacket): void {
    let offset = this.#begin(stamp, ETHERNET_HEADER + payload.length);
    offset = this.#buffer.writeUIntBE(destination, offset, ADDRESS_LENGTH);
    offset = this.#buffer.writeUIntBE(source, offset, ADDRESS_LENGTH);
    this.#buffer.set(payload, this.#buffer.writeUInt16BE(type, offset));
  }

  /** What was added since the last call. It stays valid until more is added. */
  take(): Buffer {
    const batch = this.#buffer.subarray(0, this.#length);
    this.#length = 0;
    return batch;
  }

  /** Writes a record's header, and returns where its bytes go. */
  #begin(stamp: number, length: number): number {
    const start = this.#length;
    this.#length += RECORD_HEADER + length;
    if (this.#length > this.#buffer.length) {
      this.#buffer = Buffer.concat([this.#buffer.subarray(0, start)], 2 * this.#length);
    }
    const time = Math.min(Math.max(Math.round(stamp), 0), LAST_STAMP);
    const seconds = Math.floor(time / 1e6);
    let offset = this.#buffer.writeUInt32LE(seconds, start);
    offset = this.#buffer.writeUInt32LE(time - seconds * 1e6, offset);
    offset = this.#buffer.writeUInt32LE(length, offset);
    return this.#buffer.writeUInt32LE(length, offset);
  }
}
