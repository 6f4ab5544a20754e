import { Secret } from '../kernel/secret.js';

/** Bytes as a `Secret`. What a host sends may hold a login, so it is kept from snapshots and recordings. */
export function seal(bytes: Uint8Array): Secret {
  return new Secret(Buffer.from(bytes).toString('latin1'));
}

export function unseal(sealed: Secret): Buffer {
  return Buffer.from(sealed.reveal(), 'latin1');
}
