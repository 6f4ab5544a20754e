import { createHmac, pbkdf2Sync } from 'node:crypto';

import { words } from '../fields.js';

export type Hash = 'sha256' | 'sha384' | 'sha512';

/** The PMK of a network with a passphrase (802.11-2020, J.4). */
export function masterKeyOf(passphrase: string, ssid: string): Buffer {
  return pbkdf2Sync(passphrase, ssid, 4096, 32, 'sha1');
}

function expand(length: number, block: (index: number) => Buffer): Buffer {
  let output = Buffer.alloc(0);
  for (let index = 0; output.length < length; index++) {
    output = Buffer.concat([output, block(index)]);
  }
  return output.subarray(0, length);
}

export function hmac(hash: string, key: Buffer, ...parts: (Buffer | string)[]): Buffer {
  return parts.reduce((sum, part) => sum.update(part), createHmac(hash, key)).digest();
}

/** The SHA-1 function of WPA and WPA2 (802.11-2020, 12.7.1.2). `length` is in bytes. */
export function prf(key: Buffer, label: string, data: Buffer, length: number): Buffer {
  return expand(length, (index) => hmac('sha1', key, label, '\0', data, Buffer.of(index)));
}

/** The function of all later suites (802.11-2020, 12.7.1.6.2). */
export function kdf(hash: Hash, key: Buffer, label: string, data: Buffer, length: number): Buffer {
  return expand(length, (index) =>
    hmac(hash, key, words(index + 1), label, data, words(length * 8)),
  );
}
