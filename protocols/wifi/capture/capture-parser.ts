import { CaptureFailure, type CaptureFormat, type CaptureHandler } from './capture-format.js';
import { PcapFormat } from './pcap.js';
import { PcapngFormat } from './pcapng.js';

const MAGIC_LENGTH = 4;

/** Finds the records of a pcap or pcapng file, however it is cut into chunks. */
export class CaptureParser {
  #format: CaptureFormat | undefined;
  #buffer = Buffer.alloc(0);
  #unread = 0;
  #hasHeader = false;

  constructor(private readonly handler: CaptureHandler) {}

  /** Copies the chunk, so the caller may reuse it and the handler may alter a record. */
  push(chunk: Uint8Array): void {
    const length = this.#unread + chunk.length;
    if (length > this.#buffer.length) {
      this.#buffer = Buffer.concat([this.#buffer.subarray(0, this.#unread)], 2 * length);
    }
    this.#buffer.set(chunk, this.#unread);
    const bytes = this.#buffer.subarray(0, length);
    const used = length < MAGIC_LENGTH ? 0 : this.#readAll(bytes);
    if (used > 0) bytes.copyWithin(0, used);
    this.#unread = length - used;
  }

  /** Says whether the file ended on the boundary of a record. */
  end(): boolean {
    if (this.#hasHeader) return this.#unread === 0;
    throw new CaptureFailure(
      this.#unread === 0 ? 'it is empty' : 'it ends before its capture header does',
    );
  }

  #readAll(bytes: Buffer): number {
    const format = (this.#format ??=
      PcapFormat.recognise(bytes, this.handler) ?? PcapngFormat.recognise(bytes, this.handler));
    if (!format) {
      throw new CaptureFailure('it is not a pcap or pcapng file; save it as one, as with editcap');
    }
    let offset = 0;
    for (let length; (length = format.read(bytes, offset)) > 0; offset += length) {
      this.#hasHeader = true;
    }
    return offset;
  }
}
