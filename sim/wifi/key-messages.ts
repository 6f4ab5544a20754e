import {
  Akm,
  buildSecurityElement,
  buildVendorElement,
  IEEE_OUI,
  type Security,
} from '../../protocols/wifi/elements.js';
import { words } from '../../protocols/wifi/fields.js';
import {
  buildEapolKey,
  type EapolKeyFields,
  KeyInfo,
} from '../../protocols/wifi/security/eapol-key.js';
import { Kde } from '../../protocols/wifi/security/key-data.js';
import {
  derivePairwise,
  type Exchange,
  type KeySuite,
  keySuiteOf,
  type PairwiseKeys,
} from '../../protocols/wifi/security/pairwise-keys.js';
import { KEY_LENGTHS } from '../../protocols/wifi/security/temporal-key.js';

export const WPA2_PERSONAL: Security = {
  protocol: 'RSN',
  akm: Akm.psk,
  pairwise: 'CCMP-128',
  group: 'CCMP-128',
  managementProtection: 'off',
};

/** What an authenticator hands over. */
export interface Handover {
  group: { material: Buffer; id: number; rsc: number };
  integrity?: { material: Buffer; id: number } | undefined;
  pairwiseKeyId?: number | undefined;
}

const INTEGRITY_COUNTER = Buffer.alloc(6);

function descriptorVersion({ akm, pairwise }: Security): number {
  if (akm === Akm.pskSha256 || akm === Akm.ieee8021xSha256) return 3;
  if (akm !== Akm.psk && akm !== Akm.ieee8021x) return 0;
  return pairwise === 'TKIP' ? 1 : 2;
}

/** Writes the EAPOL-Key messages of either side, for one network's security and PMK. */
export class KeyMessages {
  readonly #version: number;
  readonly #suite: KeySuite;

  constructor(
    private readonly security: Security,
    private readonly pmk: Buffer,
  ) {
    this.#version = descriptorVersion(security);
    const suite = keySuiteOf(this.#version, security.akm, pmk);
    if (!suite) throw new RangeError(`No suite has a PMK of ${pmk.length} bytes`);
    this.#suite = suite;
  }

  get #isWpa(): boolean {
    return this.security.protocol === 'WPA';
  }

  derive(addresses: Exchange['addresses'], nonces: Exchange['nonces']): PairwiseKeys {
    const cipher = this.security.pairwise ?? 'CCMP-128';
    return derivePairwise(this.#suite, this.pmk, { addresses, nonces, cipher });
  }

  message1(replayCounter: bigint, nonce: Buffer): Buffer {
    const keyLength = KEY_LENGTHS[this.security.pairwise ?? 'CCMP-128'];
    return this.#build({ info: KeyInfo.pairwise | KeyInfo.ack, replayCounter, nonce, keyLength });
  }

  message2(keys: PairwiseKeys, replayCounter: bigint, nonce: Buffer): Buffer {
    const data = buildSecurityElement(this.security);
    return this.#signed(keys, { info: KeyInfo.pairwise, replayCounter, nonce, data });
  }

  /** WPA hands its group key over later, in a group message. */
  message3(keys: PairwiseKeys, replayCounter: bigint, nonce: Buffer, handover: Handover): Buffer {
    const info = KeyInfo.pairwise | KeyInfo.ack | KeyInfo.install;
    const element = buildSecurityElement(this.security);
    const fields = { replayCounter, nonce, keyLength: KEY_LENGTHS[keys.cipher] };
    if (this.#isWpa) return this.#signed(keys, { ...fields, info, data: element });
    return this.#signed(keys, {
      ...fields,
      info: info | KeyInfo.secure | KeyInfo.encrypted,
      rsc: handover.group.rsc,
      data: keys.encryptKeyData(Buffer.concat([element, ...encapsulate(handover)])),
    });
  }

  message4(keys: PairwiseKeys, replayCounter: bigint): Buffer {
    const info = KeyInfo.pairwise | (this.#isWpa ? 0 : KeyInfo.secure);
    return this.#signed(keys, { info, replayCounter });
  }

  groupMessage1(keys: PairwiseKeys, replayCounter: bigint, handover: Handover): Buffer {
    const { material, id, rsc } = handover.group;
    const info = KeyInfo.ack | KeyInfo.secure | (this.#isWpa ? id << 4 : KeyInfo.encrypted);
    const data = keys.encryptKeyData(this.#isWpa ? material : Buffer.concat(encapsulate(handover)));
    return this.#signed(keys, { info, replayCounter, rsc, data, keyLength: material.length });
  }

  #signed(keys: PairwiseKeys, fields: Omit<EapolKeyFields, 'isWpa'>): Buffer {
    return keys.sign(this.#build({ ...fields, info: fields.info | KeyInfo.mic }));
  }

  #build(fields: Omit<EapolKeyFields, 'isWpa'>): Buffer {
    const info = fields.info | this.#version;
    return buildEapolKey({ ...fields, info, isWpa: this.#isWpa }, this.#suite.micLength);
  }
}

function encapsulate({ group, integrity, pairwiseKeyId }: Handover): Buffer[] {
  const kde = (type: number, ...parts: Buffer[]): Buffer =>
    buildVendorElement(IEEE_OUI, type, ...parts);
  return [
    kde(Kde.groupKey, words(group.id), group.material),
    ...(integrity
      ? [kde(Kde.integrityKey, words(integrity.id), INTEGRITY_COUNTER, integrity.material)]
      : []),
    ...(pairwiseKeyId === undefined ? [] : [kde(Kde.keyId, words(pairwiseKeyId))]),
  ];
}
