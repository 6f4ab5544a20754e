import { type Memory, spanOf } from '../span.js';
import { CaptureFailure, type CaptureFormat, type CaptureHandler } from './capture-format.js';
import { PcapFormat } from './pcap.js';
import { PcapngFormat } from './pcapng.js';

const MAGIC_LENGTH = 4;

/** Finds the records of a pcap or pcapng file, however it is cut into chunks. */
export class CaptureParser {
  #format: CaptureFormat | undefined;
  /** Room for the header, record or block that the last chunk ended in, and how much of it came. */
  #partial = Buffer.alloc(0);
  #filled = 0;
  #hasHeader = false;

  constructor(private readonly handler: CaptureHandler) {}

  /** Records lie in the chunk itself, which it neither alters nor keeps. */
  push(chunk: Uint8Array): void {
    const bytes = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    const memory = spanOf(bytes);
    for (let offset = this.#finishPartial(bytes); offset < bytes.length;) {
      const length = this.#read(memory, offset);
      if (offset + length > bytes.length) {
        this.#partial = Buffer.concat([bytes.subarray(offset)], length);
        this.#filled = bytes.length - offset;
      }
      offset += length;
    }
  }

  /** Says whether the file ended on the boundary of a record. */
  end(): boolean {
    if (this.#hasHeader) return this.#filled === 0;
    throw new CaptureFailure(
      this.#filled === 0 ? 'it is empty' : 'it ends before its capture header does',
    );
  }

  /** Returns how much of the chunk it took. */
  #finishPartial(chunk: Buffer): number {
    let used = 0;
    while (this.#filled > 0) {
      const copied = chunk.copy(this.#partial, this.#filled, used);
      used += copied;
      this.#filled += copied;
      if (this.#filled < this.#partial.length) break;
      const length = this.#read(spanOf(this.#partial), 0);
      if (length > this.#filled) this.#partial = Buffer.concat([this.#partial], length);
      else this.#filled = 0;
    }
    return used;
  }

  #read(memory: Memory, offset: number): number {
    const available = memory.bytes.length - offset;
    if (!this.#format && available < MAGIC_LENGTH) return MAGIC_LENGTH;
    const length = (this.#format ??= this.#recognise(memory)).read(memory, offset);
    if (length > available) return length;
    this.#hasHeader = true;
    this.handler.unit?.(memory.bytes.subarray(offset, offset + length));
    return length;
  }

  #recognise({ view }: Memory): CaptureFormat {
    const { handler } = this;
    const format = PcapFormat.recognise(view, handler) ?? PcapngFormat.recognise(view, handler);
    if (format) return format;
    throw new CaptureFailure('it is not a pcap or pcapng file; save it as one, as with editcap');
  }
}
