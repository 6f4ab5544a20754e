import { createCipheriv, createDecipheriv, createSecretKey, type KeyObject } from 'node:crypto';

import { ADDRESS_LENGTH } from '../address.js';
import { Flag, MacHeader, Offset } from '../mac-header.js';
import { EXTENDED_IV_LENGTH, extendedIv, type FrameCipher } from './frame-cipher.js';

const MANAGEMENT_NONCE_FLAG = 0x10;
const DATA_SUBTYPE_BITS = 0x70;
const PACKET_NUMBER_LENGTH = 6;
/** Where each byte of the packet number lies in the header, most significant first. */
const PACKET_NUMBER_BYTES = [7, 6, 5, 4, 1, 0];
export const UNAUTHENTICATED_FLAGS = Flag.retry | Flag.powerSave | Flag.moreData;

// Every frame reuses these: the cipher copies what it needs.
const aad = Buffer.alloc(30);
const aadOfLength = Array.from({ length: aad.length + 1 }, (_, length) => aad.subarray(0, length));
const ccmNonce = Buffer.alloc(1 + ADDRESS_LENGTH + PACKET_NUMBER_LENGTH);
const gcmNonce = ccmNonce.subarray(1);

/** The parts of the header that the MIC covers (802.11-2020, 12.5.3.3.3). */
function fillAad(mpdu: Buffer, header: MacHeader): Buffer {
  const ignoredFlags = UNAUTHENTICATED_FLAGS | (header.isQos ? Flag.order : 0);
  let length = 0;
  aad[length++] = header.kind === 'data' ? header.type & ~DATA_SUBTYPE_BITS : header.type;
  aad[length++] = (header.flags & ~ignoredFlags) | Flag.protected;
  for (let at: number = Offset.address1; at < Offset.sequence; at++) aad[length++] = mpdu[at] ?? 0;
  aad[length++] = header.fragment;
  aad[length++] = 0;
  if (header.hasFourAddresses) {
    length += mpdu.copy(aad, length, Offset.address4, Offset.address4 + ADDRESS_LENGTH);
  }
  if (header.isQos) length = aad.writeUInt16LE(header.tid, length);
  return aadOfLength[length] ?? aad;
}

function fillNonce(mpdu: Buffer, header: MacHeader): void {
  let length = 0;
  ccmNonce[length++] = header.kind === 'management' ? MANAGEMENT_NONCE_FLAG : header.tid;
  for (let at: number = Offset.address2; at < Offset.address3; at++) {
    ccmNonce[length++] = mpdu[at] ?? 0;
  }
  for (const at of PACKET_NUMBER_BYTES) ccmNonce[length++] = mpdu[header.length + at] ?? 0;
}

/** CCMP and GCMP, with a key of 128 or 256 bits. */
export class AesCipher implements FrameCipher {
  readonly #key: KeyObject;
  readonly #algorithm: 'aes-128-ccm' | 'aes-256-ccm';
  readonly #nonce: Buffer;
  readonly #options: { authTagLength: number };

  constructor(mode: 'ccm' | 'gcm', key: Buffer) {
    this.#key = createSecretKey(key);
    // GCM takes the same calls as CCM, so one type serves both.
    this.#algorithm = `aes-${key.length * 8}-${mode}` as 'aes-128-ccm';
    this.#nonce = mode === 'ccm' ? ccmNonce : gcmNonce;
    this.#options = { authTagLength: mode === 'ccm' && key.length === 16 ? 8 : 16 };
  }

  open(mpdu: Buffer, header: MacHeader): Buffer | undefined {
    const start = header.length + EXTENDED_IV_LENGTH;
    const end = mpdu.length - this.#options.authTagLength;
    // OpenSSL's CCM checks no tag when there is nothing to decrypt.
    if (end <= start) return undefined;
    fillNonce(mpdu, header);
    const decipher = createDecipheriv(this.#algorithm, this.#key, this.#nonce, this.#options);
    decipher.setAuthTag(mpdu.subarray(end));
    decipher.setAAD(fillAad(mpdu, header), { plaintextLength: end - start });
    const body = decipher.update(mpdu.subarray(start, end));
    try {
      decipher.final();
      return body;
    } catch {
      return undefined;
    }
  }

  seal(headerBytes: Buffer, body: Buffer, packetNumber: number, keyId: number): Buffer {
    const header = new MacHeader(headerBytes);
    const iv = extendedIv([packetNumber, packetNumber >> 8, 0], packetNumber, keyId);
    fillNonce(Buffer.concat([headerBytes, iv]), header);
    const cipher = createCipheriv(this.#algorithm, this.#key, this.#nonce, this.#options);
    cipher.setAAD(fillAad(headerBytes, header), { plaintextLength: body.length });
    return Buffer.concat([iv, cipher.update(body), cipher.final(), cipher.getAuthTag()]);
  }

  packetNumber(mpdu: Buffer, { length }: MacHeader): number {
    return mpdu.readUInt32LE(length + 4) * 0x10000 + mpdu.readUInt16LE(length);
  }
}
