import { createCipheriv, createDecipheriv } from 'node:crypto';

import { addressBytes, type MacAddress } from '../address.js';
import { Akm } from '../elements.js';
import { alignedTo } from '../fields.js';
import { cmac } from './cmac.js';
import { type EapolKey, MIC_OFFSET } from './eapol-key.js';
import { type Hash, hmac, kdf, prf } from './key-derivation.js';
import { rc4 } from './rc4.js';
import { type Cipher, KEY_LENGTHS, type KeyUse, TemporalKey } from './temporal-key.js';

/** The algorithms of a handshake (802.11-2020, table 12-10). Lengths are in bytes. */
export interface KeySuite {
  derivation: 'sha1' | Hash;
  integrity: 'md5' | 'sha1' | 'cmac' | Hash;
  /** Of both the MIC and its key. */
  micLength: number;
  encryptionKeyLength: number;
}

const SHORT = { micLength: 16, encryptionKeyLength: 16 };
const WITH_CMAC: KeySuite = { derivation: 'sha256', integrity: 'cmac', ...SHORT };

const SUITES_BY_VERSION = new Map<number, KeySuite>([
  [1, { derivation: 'sha1', integrity: 'md5', ...SHORT }],
  [2, { derivation: 'sha1', integrity: 'sha1', ...SHORT }],
  [3, WITH_CMAC],
]);

const SUITES_BY_PMK_LENGTH = new Map<number, KeySuite>([
  [32, { derivation: 'sha256', integrity: 'sha256', ...SHORT }],
  [48, { derivation: 'sha384', integrity: 'sha384', micLength: 24, encryptionKeyLength: 32 }],
  [64, { derivation: 'sha512', integrity: 'sha512', micLength: 32, encryptionKeyLength: 32 }],
]);

export const PMK_LENGTHS = [...SUITES_BY_PMK_LENGTH.keys()];

/** `version` is the key descriptor version; 0 leaves the choice to the AKM. */
export function keySuiteOf(version: number, akm: number, pmk: Buffer): KeySuite | undefined {
  if (version !== 0) return SUITES_BY_VERSION.get(version);
  return akm === Akm.sae ? WITH_CMAC : SUITES_BY_PMK_LENGTH.get(pmk.length);
}

export interface Exchange {
  addresses: readonly [MacAddress, MacAddress];
  nonces: readonly [Buffer, Buffer];
  cipher: Cipher;
}

const LABEL = 'Pairwise key expansion';
const WRAP_IV = Buffer.alloc(8, 0xa6);
const WRAP_PADDING = Buffer.of(0xdd);
const RC4_SKIP = 256;

export function derivePairwise(
  suite: KeySuite,
  pmk: Buffer,
  { addresses, nonces, cipher }: Exchange,
): PairwiseKeys {
  const inOrder = (pair: readonly Buffer[]): Buffer[] => pair.toSorted((a, b) => a.compare(b));
  const data = Buffer.concat([...inOrder(addresses.map(addressBytes)), ...inOrder(nonces)]);
  const { derivation } = suite;
  return new PairwiseKeys(suite, cipher, (length) =>
    derivation === 'sha1'
      ? prf(pmk, LABEL, data, length)
      : kdf(derivation, pmk, LABEL, data, length),
  );
}

/** A PTK: the keys that sign and encrypt handshake messages, and the one for traffic. */
export class PairwiseKeys {
  readonly #confirmation: Buffer;
  readonly #encryption: Buffer;
  readonly #temporal: Buffer;

  constructor(
    readonly suite: KeySuite,
    readonly cipher: Cipher,
    derive: (length: number) => Buffer,
  ) {
    const temporalStart = suite.micLength + suite.encryptionKeyLength;
    const ptk = derive(temporalStart + KEY_LENGTHS[cipher]);
    this.#confirmation = ptk.subarray(0, suite.micLength);
    this.#encryption = ptk.subarray(suite.micLength, temporalStart);
    this.#temporal = ptk.subarray(temporalStart);
  }

  temporalKey(use: KeyUse): TemporalKey {
    return new TemporalKey(this.cipher, this.#temporal, use);
  }

  verifies({ bytes, mic }: EapolKey): boolean {
    const unsigned = Buffer.from(bytes).fill(0, MIC_OFFSET, MIC_OFFSET + mic.length);
    return this.#mic(unsigned).equals(mic);
  }

  /** Fills in the MIC of a frame that was built without one. */
  sign(frame: Buffer): Buffer {
    this.#mic(frame).copy(frame, MIC_OFFSET);
    return frame;
  }

  decryptKeyData({ data, iv }: EapolKey): Buffer | undefined {
    return this.suite.integrity === 'md5' ? this.#rc4(iv, data) : this.unwrap(data);
  }

  unwrap(data: Buffer): Buffer | undefined {
    try {
      const decipher = createDecipheriv(this.#wrapAlgorithm, this.#encryption, WRAP_IV);
      return Buffer.concat([decipher.update(data), decipher.final()]);
    } catch {
      return undefined;
    }
  }

  /** For a frame whose IV is zero. */
  encryptKeyData(data: Buffer): Buffer {
    if (this.suite.integrity === 'md5') return this.#rc4(Buffer.alloc(16), data);
    const padded = Buffer.concat([data, WRAP_PADDING], Math.max(alignedTo(8, data.length), 16));
    const cipher = createCipheriv(this.#wrapAlgorithm, this.#encryption, WRAP_IV);
    return Buffer.concat([cipher.update(padded), cipher.final()]);
  }

  get #wrapAlgorithm(): string {
    return `id-aes${this.#encryption.length * 8}-wrap`;
  }

  #rc4(iv: Buffer, data: Buffer): Buffer {
    return rc4(Buffer.concat([iv, this.#encryption]), data, RC4_SKIP);
  }

  #mic(frame: Buffer): Buffer {
    const { integrity, micLength } = this.suite;
    if (integrity === 'cmac') return cmac(this.#confirmation, frame);
    return hmac(integrity, this.#confirmation, frame).subarray(0, micLength);
  }
}
