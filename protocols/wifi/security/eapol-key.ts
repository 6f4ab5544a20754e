export const KeyInfo = {
  version: 0x0007,
  pairwise: 0x0008,
  wpaKeyId: 0x0030,
  install: 0x0040,
  ack: 0x0080,
  mic: 0x0100,
  secure: 0x0200,
  error: 0x0400,
  request: 0x0800,
  encrypted: 0x1000,
} as const;

export const NONCE_LENGTH = 32;
export const MIC_OFFSET = 81;

const At = { type: 1, length: 2, descriptor: 4, info: 5, keyLength: 7, counter: 9 } as const;
const NONCE_OFFSET = 17;
const IV_OFFSET = 49;
const RSC_OFFSET = 65;
const EAPOL_VERSION = 2;
const KEY_PACKET = 3;
const RSN_DESCRIPTOR = 2;
const WPA_DESCRIPTOR = 254;
const MIC_LENGTHS = [16, 24, 32];

export type KeyMessage = 'message1' | 'message2' | 'message3' | 'message4' | 'group1' | 'group2';

/** An EAPOL-Key frame (802.11-2020, 12.7.2). */
export interface EapolKey {
  message: KeyMessage | 'request';
  isWpa: boolean;
  info: number;
  keyLength: number;
  replayCounter: bigint;
  nonce: Buffer;
  iv: Buffer;
  /** The group key's last packet number. */
  rsc: number;
  mic: Buffer;
  data: Buffer;
  /** What the MIC covers: the whole frame, less any padding after it. */
  bytes: Buffer;
}

/** Undefined for any other EAPOL packet. The result shares no memory with the payload. */
export function parseEapolKey(payload: Buffer): EapolKey | undefined {
  const descriptor = payload[At.descriptor];
  if (payload[At.type] !== KEY_PACKET) return undefined;
  if (descriptor !== RSN_DESCRIPTOR && descriptor !== WPA_DESCRIPTOR) return undefined;
  const bytes = Buffer.from(payload.subarray(0, At.descriptor + payload.readUInt16BE(At.length)));

  // The MIC's length depends on a suite that the capture may not show, but only one length fits.
  const spareAfterData = (micLength: number): number => {
    const dataStart = MIC_OFFSET + micLength + 2;
    if (dataStart > bytes.length) return -1;
    return bytes.length - dataStart - bytes.readUInt16BE(dataStart - 2);
  };
  const micLength =
    MIC_LENGTHS.find((length) => spareAfterData(length) === 0) ??
    MIC_LENGTHS.find((length) => spareAfterData(length) > 0);
  if (micLength === undefined) return undefined;

  const isWpa = descriptor === WPA_DESCRIPTOR;
  const info = bytes.readUInt16BE(At.info);
  const data = bytes.subarray(MIC_OFFSET + micLength + 2, bytes.length - spareAfterData(micLength));
  const nonce = bytes.subarray(NONCE_OFFSET, IV_OFFSET);
  return {
    message: classify({ info, isWpa, nonce, data }),
    isWpa,
    info,
    keyLength: bytes.readUInt16BE(At.keyLength),
    replayCounter: bytes.readBigUInt64BE(At.counter),
    nonce,
    iv: bytes.subarray(IV_OFFSET, RSC_OFFSET),
    rsc: bytes.readUIntLE(RSC_OFFSET, 6),
    mic: bytes.subarray(MIC_OFFSET, MIC_OFFSET + micLength),
    data,
    bytes,
  };
}

function classify({
  info,
  isWpa,
  nonce,
  data,
}: Pick<EapolKey, 'info' | 'isWpa' | 'nonce' | 'data'>): EapolKey['message'] {
  if (info & KeyInfo.request) return 'request';
  if (!(info & KeyInfo.pairwise)) return info & KeyInfo.ack ? 'group1' : 'group2';
  if (info & KeyInfo.ack) return info & KeyInfo.mic ? 'message3' : 'message1';
  if (nonce.every((byte) => byte === 0)) return 'message4';
  // The Secure bit comes last: WPA leaves it off in message 4, and a rekey sets it in message 2.
  return data.length > 0 || (!isWpa && !(info & KeyInfo.secure)) ? 'message2' : 'message4';
}

export type EapolKeyFields = Pick<EapolKey, 'isWpa' | 'info' | 'replayCounter'> &
  Partial<Pick<EapolKey, 'keyLength' | 'nonce' | 'rsc' | 'data'>>;

/** The frame with its IV and MIC left zero. */
export function buildEapolKey(fields: EapolKeyFields, micLength: number): Buffer {
  const { data = Buffer.alloc(0) } = fields;
  const bytes = Buffer.concat([Buffer.alloc(MIC_OFFSET + micLength + 2), data]);
  bytes.set([EAPOL_VERSION, KEY_PACKET]);
  bytes.writeUInt16BE(bytes.length - At.descriptor, At.length);
  bytes.writeUInt8(fields.isWpa ? WPA_DESCRIPTOR : RSN_DESCRIPTOR, At.descriptor);
  bytes.writeUInt16BE(fields.info, At.info);
  bytes.writeUInt16BE(fields.keyLength ?? 0, At.keyLength);
  bytes.writeBigUInt64BE(fields.replayCounter, At.counter);
  fields.nonce?.copy(bytes, NONCE_OFFSET);
  bytes.writeUIntLE(fields.rsc ?? 0, RSC_OFFSET, 6);
  bytes.writeUInt16BE(data.length, MIC_OFFSET + micLength);
  return bytes;
}
