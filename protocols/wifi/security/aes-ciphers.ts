import { createCipheriv, createDecipheriv, createSecretKey, type KeyObject } from 'node:crypto';

import { MacHeader } from '../mac-header.js';
import { CCM_NONCE_LENGTH, LONGEST_AAD, writeAad, writeNonce } from './aes-inputs.js';
import { openCcmBatch } from './ccm-batch.js';
import { EXTENDED_IV_LENGTH, extendedIv, type FrameCipher } from './frame-cipher.js';

// Every frame reuses these: the cipher copies what it needs.
const aad = Buffer.alloc(LONGEST_AAD);
const ccmNonce = Buffer.alloc(CCM_NONCE_LENGTH);
const gcmNonce = ccmNonce.subarray(1);

const aadOf = (mpdu: Buffer, header: MacHeader): Buffer =>
  aad.subarray(0, writeAad(mpdu, header, aad, 0));

/** CCMP and GCMP, with a key of 128 or 256 bits. */
export class AesCipher implements FrameCipher {
  readonly openAll: FrameCipher['openAll'];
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
    if (mode === 'ccm')
      this.openAll = (frames, area) => openCcmBatch(key, this.#options.authTagLength, frames, area);
  }

  open(mpdu: Buffer, header: MacHeader): Buffer | undefined {
    const start = header.length + EXTENDED_IV_LENGTH;
    const end = mpdu.length - this.#options.authTagLength;
    // OpenSSL's CCM checks no tag when there is nothing to decrypt.
    if (end <= start) return undefined;
    writeNonce(mpdu, header, ccmNonce, 0);
    const decipher = createDecipheriv(this.#algorithm, this.#key, this.#nonce, this.#options);
    decipher.setAuthTag(mpdu.subarray(end));
    decipher.setAAD(aadOf(mpdu, header), { plaintextLength: end - start });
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
    writeNonce(Buffer.concat([headerBytes, iv]), header, ccmNonce, 0);
    const cipher = createCipheriv(this.#algorithm, this.#key, this.#nonce, this.#options);
    cipher.setAAD(aadOf(headerBytes, header), { plaintextLength: body.length });
    return Buffer.concat([iv, cipher.update(body), cipher.final(), cipher.getAuthTag()]);
  }

  packetNumber(mpdu: Buffer, { length }: MacHeader): number {
    return mpdu.readUInt32LE(length + 4) * 0x10000 + mpdu.readUInt16LE(length);
  }
}
