/** The same bytes twice: a `DataView` reads words quickly, and a `Buffer` copies long runs. */
export interface Memory {
  readonly bytes: Buffer;
  readonly view: DataView;
}

/**
 * Some bytes, named by their place in a larger memory. Frames travel as spans, because making a
 * `Buffer` takes longer than most steps of a short frame's way.
 */
export interface Span extends Memory {
  readonly start: number;
  readonly end: number;
}

/** Up to here a loop is quicker than the view that a native copy needs. */
const LONGEST_SHORT_COPY = 192;

const NO_BYTES = Buffer.alloc(0);
const NO_VIEW = new DataView(NO_BYTES.buffer);

/** A span that is pointed at one frame after another, so that none is made for each. */
export class MovingSpan implements Span {
  bytes: Buffer = NO_BYTES;
  view: DataView = NO_VIEW;
  start = 0;
  end = 0;

  pointAt(memory: Memory, start: number, end: number): void {
    this.bytes = memory.bytes;
    this.view = memory.view;
    this.start = start;
    this.end = end;
  }
}

export function spanOf(bytes: Buffer): Span {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return { bytes, view, start: 0, end: bytes.length };
}

export function spanIn({ bytes, view }: Memory, start: number, end: number): Span {
  return { bytes, view, start, end };
}

/** It shares the span's memory. */
export function bufferOf({ bytes, start, end }: Span): Buffer {
  return bytes.subarray(start, end);
}

export function copyBytes(from: Memory, start: number, end: number, to: Memory, at: number): void {
  const length = end - start;
  if (length > LONGEST_SHORT_COPY) {
    const { buffer, byteOffset } = from.bytes;
    to.bytes.set(new Uint8Array(buffer, byteOffset + start, length), at);
    return;
  }
  const source = from.view;
  const target = to.view;
  let done = 0;
  for (; done + 4 <= length; done += 4) {
    target.setInt32(at + done, source.getInt32(start + done, true), true);
  }
  for (; done < length; done++) target.setUint8(at + done, source.getUint8(start + done));
}
