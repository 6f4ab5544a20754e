import { createCipheriv, createDecipheriv, createSecretKey, type KeyObject } from 'node:crypto';

import type { MacHeader } from '../mac-header.js';
import { spanOf } from '../span.js';
import { CCM_NONCE_LENGTH, LONGEST_AAD, writeAad, writeNonce } from './aes-inputs.js';
import {
  EXTENDED_IV_LENGTH,
  extendedIv,
  type FrameCipher,
  type SealedFrame,
  sealedFrameOf,
} from './frame-cipher.js';

// Every frame reuses these: the cipher copies what it needs.
const aad = spanOf(Buffer.alloc(LONGEST_AAD));
const ccmNonce = spanOf(Buffer.alloc(CCM_NONCE_LENGTH));
const gcmNonce = ccmNonce.bytes.subarray(1);

const aadOf = (frame: SealedFrame): Buffer => aad.bytes.subarray(0, writeAad(frame, aad.view, 0));

/** Only CCMP-128 has the short one. */
export const micLengthOf = (mode: 'ccm' | 'gcm', key: Buffer): number =>
  mode === 'ccm' && key.length === 16 ? 8 : 16;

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
    this.#nonce = mode === 'ccm' ? ccmNonce.bytes : gcmNonce;
    this.#options = { authTagLength: micLengthOf(mode, key) };
  }

  open(mpdu: Buffer, header: MacHeader): Buffer | undefined {
    const start = header.length + EXTENDED_IV_LENGTH;
    const end = mpdu.length - this.#options.authTagLength;
    // OpenSSL's CCM checks no tag when there is nothing to decrypt.
    if (end <= start) return undefined;
    const frame = sealedFrameOf(mpdu, header);
    writeNonce(frame, ccmNonce.view, 0);
    const decipher = createDecipheriv(this.#algorithm, this.#key, this.#nonce, this.#options);
    decipher.setAuthTag(mpdu.subarray(end));
    decipher.setAAD(aadOf(frame), { plaintextLength: end - start });
    const body = decipher.update(mpdu.subarray(start, end));
    try {
      decipher.final();
      return body;
    } catch {
      return undefined;
    }
  }

  seal(headerBytes: Buffer, body: Buffer, packetNumber: number, keyId: number): Buffer {
    const iv = extendedIv([packetNumber, packetNumber >> 8, 0], packetNumber, keyId);
    const frame = sealedFrameOf(Buffer.concat([headerBytes, iv]));
    writeNonce(frame, ccmNonce.view, 0);
    const cipher = createCipheriv(this.#algorithm, this.#key, this.#nonce, this.#options);
    cipher.setAAD(aadOf(frame), { plaintextLength: body.length });
    return Buffer.concat([iv, cipher.update(body), cipher.final(), cipher.getAuthTag()]);
  }

  packetNumber({ view, start, header }: SealedFrame): number {
    const iv = start + header.length;
    return view.getUint32(iv + 4, true) * 0x10000 + view.getUint16(iv, true);
  }
}
