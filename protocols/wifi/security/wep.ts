import { CRC_LENGTH, endsInCrc, withCrc } from '../crc.js';
import type { MacHeader } from '../mac-header.js';
import { spanOf } from '../span.js';
import { type FrameCipher, KEY_BYTE, KEY_ID_SHIFT } from './frame-cipher.js';
import { rc4 } from './rc4.js';

const IV_LENGTH = 4;

/** Decrypts, then checks and removes the ICV. TKIP does the same under a mixed key. */
export function openRc4(key: Uint8Array, sealed: Buffer): Buffer | undefined {
  const plain = rc4(key, sealed);
  return endsInCrc(spanOf(plain)) ? plain.subarray(0, -CRC_LENGTH) : undefined;
}

export class WepCipher implements FrameCipher {
  /** Three bytes for each frame's IV, then the key. */
  readonly #seed: Buffer;

  constructor(key: Buffer) {
    this.#seed = Buffer.concat([Buffer.alloc(KEY_BYTE), key]);
  }

  open(mpdu: Buffer, { length }: MacHeader): Buffer | undefined {
    mpdu.copy(this.#seed, 0, length, length + KEY_BYTE);
    return openRc4(this.#seed, mpdu.subarray(length + IV_LENGTH));
  }

  seal(_header: Buffer, body: Buffer, iv: number, keyId: number): Buffer {
    const start = Buffer.of(iv >> 16, iv >> 8, iv, keyId << KEY_ID_SHIFT);
    start.copy(this.#seed, 0, 0, KEY_BYTE);
    return Buffer.concat([start, rc4(this.#seed, withCrc(body))]);
  }

  packetNumber(): undefined {
    return undefined;
  }
}
