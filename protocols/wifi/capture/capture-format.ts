import { Failure } from '../../kernel/failure.js';
import type { Memory, Span } from '../span.js';

/** The largest snap length of libpcap and Wireshark. */
export const MAX_RECORD_BYTES = 262_144;

export interface CaptureInterface {
  linkType: number;
  /** Whether the file itself says that frames end in an FCS. */
  announcesFcs: boolean;
}

/** Its bytes are valid for as long as the chunk that was pushed. */
export interface CaptureRecord extends Span {
  interface: CaptureInterface;
  /** Microseconds since 1970. */
  stamp: number;
  originalLength: number;
}

export interface CaptureHandler {
  /** `isOnly` is true in a format that has one interface for the whole file. */
  interface(described: CaptureInterface, isOnly: boolean): void;
  record(record: CaptureRecord): void;
  /** Each header, record or block as it stands in the file, once it has been read. */
  unit?: ((bytes: Buffer) => void) | undefined;
}

export interface CaptureFormat {
  /**
   * Reads the header, record or block at `offset`, and returns its length. If the memory ends first,
   * it reads nothing, and returns the length that it needs to go on.
   */
  read(memory: Memory, offset: number): number;
}

/** The file is no capture, or is damaged so that its records can no longer be found. */
export class CaptureFailure extends Failure {}

export function checkLength(what: string, length: number, limit: number): void {
  if (length <= limit) return;
  throw new CaptureFailure(
    `${what} claims a length of ${length} bytes, past the limit of ${limit}; the file is damaged there`,
  );
}
