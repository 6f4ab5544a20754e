import { Failure } from '../../kernel/failure.js';

/** The largest snap length of libpcap and Wireshark. */
export const MAX_RECORD_BYTES = 262_144;

export interface CaptureInterface {
  linkType: number;
  /** Whether the file itself says that frames end in an FCS. */
  announcesFcs: boolean;
}

export interface CaptureRecord {
  interface: CaptureInterface;
  /** Microseconds since 1970. */
  stamp: number;
  /** Valid only until the handler returns. */
  bytes: Buffer;
  originalLength: number;
}

export interface CaptureHandler {
  /** `isOnly` is true in a format that has one interface for the whole file. */
  interface(described: CaptureInterface, isOnly: boolean): void;
  record(record: CaptureRecord): void;
}

export interface CaptureFormat {
  /** Reads the header, record or block at `offset`. Returns its length, or 0 if it is not whole. */
  read(bytes: Buffer, offset: number): number;
}

/** The file is no capture, or is damaged so that its records can no longer be found. */
export class CaptureFailure extends Failure {}

export function checkLength(what: string, length: number, limit: number): void {
  if (length <= limit) return;
  throw new CaptureFailure(
    `${what} claims a length of ${length} bytes, past the limit of ${limit}; the file is damaged there`,
  );
}

export interface ByteOrder {
  u16(bytes: Buffer, offset: number): number;
  u32(bytes: Buffer, offset: number): number;
  i64(bytes: Buffer, offset: number): bigint;
}

export const LITTLE_ENDIAN: ByteOrder = {
  u16: (bytes, offset) => bytes.readUInt16LE(offset),
  u32: (bytes, offset) => bytes.readUInt32LE(offset),
  i64: (bytes, offset) => bytes.readBigInt64LE(offset),
};

export const BIG_ENDIAN: ByteOrder = {
  u16: (bytes, offset) => bytes.readUInt16BE(offset),
  u32: (bytes, offset) => bytes.readUInt32BE(offset),
  i64: (bytes, offset) => bytes.readBigInt64BE(offset),
};

export const BYTE_ORDERS = [LITTLE_ENDIAN, BIG_ENDIAN];
