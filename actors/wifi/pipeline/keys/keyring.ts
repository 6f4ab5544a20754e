import { UsageError } from '../../../../protocols/kernel/failure.js';
import type { Secret } from '../../../../protocols/kernel/secret.js';
import { MAX_SSID_BYTES } from '../../../../protocols/wifi/management.js';
import { masterKeyOf } from '../../../../protocols/wifi/security/key-derivation.js';
import { PMK_LENGTHS } from '../../../../protocols/wifi/security/pairwise-keys.js';
import { KEY_LENGTHS, TemporalKey } from '../../../../protocols/wifi/security/temporal-key.js';

export interface GivenKeys {
  ssid?: string | undefined;
  /** 8 to 63 characters, or the 64 hex digits of a PSK. */
  passphrase?: Secret | undefined;
  /** In hex, as are WEP keys. */
  pmks?: readonly Secret[];
  wepKeys?: readonly Secret[];
}

const PASSPHRASE_BYTES = { least: 8, most: 63 };

/** The keys that the user gave. Its errors never quote one. */
export class Keyring {
  ssid: string | undefined;
  wepKeys: readonly TemporalKey[] = [];
  #fromPassphrase: (() => Buffer) | undefined;
  #pmks: Buffer[] = [];

  constructor(keys: GivenKeys = {}) {
    this.replace(keys);
  }

  get hasPassphrase(): boolean {
    return this.#fromPassphrase !== undefined;
  }

  get hasPmks(): boolean {
    return this.#pmks.length > 0;
  }

  replace({ ssid, passphrase, pmks = [], wepKeys = [] }: GivenKeys): void {
    if (ssid !== undefined && Buffer.byteLength(ssid) > MAX_SSID_BYTES) {
      throw new UsageError(`An SSID has at most ${MAX_SSID_BYTES} bytes`);
    }
    this.ssid = ssid;
    this.#fromPassphrase = passphrase && readPassphrase(passphrase, ssid);
    this.#pmks = pmks.map((pmk) => readHex('A PMK', pmk, PMK_LENGTHS));
    this.wepKeys = wepKeys.map((key) => {
      const material = readHex('A WEP key', key, [KEY_LENGTHS['WEP-40'], KEY_LENGTHS['WEP-104']]);
      const cipher = material.length === KEY_LENGTHS['WEP-40'] ? 'WEP-40' : 'WEP-104';
      return new TemporalKey(cipher, material);
    });
  }

  masterKeys(): Buffer[] {
    return this.#fromPassphrase ? [this.#fromPassphrase(), ...this.#pmks] : this.#pmks;
  }
}

/** The derivation takes milliseconds, so it waits until a handshake needs it. */
function readPassphrase(passphrase: Secret, ssid: string | undefined): () => Buffer {
  const text = passphrase.reveal();
  if (/^[0-9a-f]{64}$/i.test(text)) return () => Buffer.from(text, 'hex');
  if (!ssid) throw new UsageError("A passphrase needs its network's name: add --ssid");
  const { least, most } = PASSPHRASE_BYTES;
  const length = Buffer.byteLength(text);
  if (length < least || length > most) {
    throw new UsageError(`A passphrase has ${least} to ${most} characters; this one has ${length}`);
  }
  let derived: Buffer | undefined;
  return () => (derived ??= masterKeyOf(text, ssid));
}

function readHex(what: string, key: Secret, lengths: readonly number[]): Buffer {
  const digits = key.reveal().replace(/^0x|[\s:-]/gi, '');
  if (/^[0-9a-f]*$/i.test(digits) && lengths.includes(digits.length / 2)) {
    return Buffer.from(digits, 'hex');
  }
  const counts = lengths.map((length) => 2 * length).join(' or ');
  throw new UsageError(`${what} must be ${counts} hex digits`);
}
