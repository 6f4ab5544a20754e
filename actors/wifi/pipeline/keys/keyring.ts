import { UsageError } from '../../../../protocols/kernel/failure.js';
import type { Secret } from '../../../../protocols/kernel/secret.js';
import { MAX_SSID_BYTES } from '../../../../protocols/wifi/management.js';
import { masterKeyOf } from '../../../../protocols/wifi/security/key-derivation.js';
import { PMK_LENGTHS } from '../../../../protocols/wifi/security/pairwise-keys.js';
import {
  type Cipher,
  KEY_LENGTHS,
  TemporalKey,
} from '../../../../protocols/wifi/security/temporal-key.js';

export interface GivenNetwork {
  ssid?: string | undefined;
  /** 8 to 63 characters, or the 64 hex digits of a PSK. */
  passphrase?: Secret | undefined;
}

export interface GivenKeys extends GivenNetwork {
  /** Further networks. */
  networks?: readonly GivenNetwork[];
  /** In hex, as are the keys below. */
  pmks?: readonly Secret[];
  /** Temporal keys, pairwise or group. They need no handshake. */
  tks?: readonly Secret[];
  wepKeys?: readonly Secret[];
}

interface Passphrase {
  /** A PSK in hex needs none. */
  ssid: string | undefined;
  masterKey: () => Buffer;
}

const PASSPHRASE_BYTES = { least: 8, most: 63 };
/** A temporal key does not say its cipher, so each one of its length is tried. */
const CIPHERS_BY_LENGTH = new Map<number, Cipher[]>([
  [16, ['CCMP-128', 'GCMP-128', 'TKIP']],
  [32, ['CCMP-256', 'GCMP-256', 'TKIP']],
]);

/** The keys that the user gave. Its errors never quote one. */
export class Keyring {
  ssids: readonly string[] = [];
  wepKeys: readonly TemporalKey[] = [];
  /** For trying on frames. A link that one of them fits installs a copy. */
  temporalKeys: readonly TemporalKey[] = [];
  #passphrases: Passphrase[] = [];
  #pmks: Buffer[] = [];

  constructor(keys: GivenKeys = {}) {
    this.replace(keys);
  }

  get hasPassphrase(): boolean {
    return this.#passphrases.length > 0;
  }

  get hasPmks(): boolean {
    return this.#pmks.length > 0;
  }

  get isEmpty(): boolean {
    const others = this.wepKeys.length + this.temporalKeys.length;
    return !this.hasPassphrase && !this.hasPmks && others === 0;
  }

  replace({ networks = [], pmks = [], tks = [], wepKeys = [], ...first }: GivenKeys): void {
    const all = [first, ...networks];
    this.ssids = [...new Set(all.flatMap(({ ssid }) => ssid ?? []))];
    if (this.ssids.some((ssid) => Buffer.byteLength(ssid) > MAX_SSID_BYTES)) {
      throw new UsageError(`An SSID has at most ${MAX_SSID_BYTES} bytes`);
    }
    this.#passphrases = all.flatMap(({ ssid, passphrase }) =>
      passphrase ? readPassphrase(passphrase, ssid) : [],
    );
    this.#pmks = pmks.map((pmk) => readHex('A PMK', pmk, PMK_LENGTHS));
    this.temporalKeys = tks.flatMap((key) => {
      const material = readHex('A temporal key', key, [...CIPHERS_BY_LENGTH.keys()]);
      const ciphers = CIPHERS_BY_LENGTH.get(material.length) ?? [];
      return ciphers.map((cipher) => new TemporalKey(cipher, material, { isTrial: true }));
    });
    this.wepKeys = wepKeys.map((key) => {
      const material = readHex('A WEP key', key, [KEY_LENGTHS['WEP-40'], KEY_LENGTHS['WEP-104']]);
      const cipher = material.length === KEY_LENGTHS['WEP-40'] ? 'WEP-40' : 'WEP-104';
      return new TemporalKey(cipher, material);
    });
  }

  /** Whether a passphrase was given for this network, as far as its name is known. */
  hasPassphraseFor(ssid: string | undefined): boolean {
    return this.#passphrases.some((given) => fits(given, ssid));
  }

  /** The likeliest first, since each passphrase takes milliseconds when it is first reached. */
  *masterKeys(ssid?: string): Iterable<Buffer> {
    for (const given of this.#passphrases) if (fits(given, ssid)) yield given.masterKey();
    yield* this.#pmks;
    // An access point may announce another name than the one that its keys come from.
    for (const given of this.#passphrases) if (!fits(given, ssid)) yield given.masterKey();
  }
}

function fits({ ssid }: Passphrase, name: string | undefined): boolean {
  return ssid === undefined || name === undefined || ssid === name;
}

function readPassphrase(passphrase: Secret, ssid: string | undefined): Passphrase {
  const text = passphrase.reveal();
  if (/^[0-9a-f]{64}$/i.test(text)) return { ssid, masterKey: () => Buffer.from(text, 'hex') };
  if (!ssid) throw new UsageError("A passphrase needs its network's name: add --ssid");
  const { least, most } = PASSPHRASE_BYTES;
  const length = Buffer.byteLength(text);
  if (length < least || length > most) {
    throw new UsageError(`A passphrase has ${least} to ${most} characters; this one has ${length}`);
  }
  let derived: Buffer | undefined;
  return { ssid, masterKey: () => (derived ??= masterKeyOf(text, ssid)) };
}

function readHex(what: string, key: Secret, lengths: readonly number[]): Buffer {
  const digits = key.reveal().replace(/^0x|[\s:-]/gi, '');
  if (/^[0-9a-f]*$/i.test(digits) && lengths.includes(digits.length / 2)) {
    return Buffer.from(digits, 'hex');
  }
  const counts = lengths.map((length) => 2 * length).join(' or ');
  throw new UsageError(`${what} must be ${counts} hex digits`);
}
