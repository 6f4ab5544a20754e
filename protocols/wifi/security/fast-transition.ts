// Fast BSS transition (802.11-2020, 12.7.1.6 and 13.8): a station's keys for each access point of a
// mobility domain come from one root, so that it can roam without a 4-way handshake.
import { createHash } from 'node:crypto';

import { addressBytes, type MacAddress } from '../address.js';
import { Akm, type Element, ElementId, findElement, parseElements } from '../elements.js';
import { NONCE_LENGTH } from './eapol-key.js';
import { kdf } from './key-derivation.js';
import { type KeySuite, keySuiteOf, PairwiseKeys } from './pairwise-keys.js';
import type { Cipher } from './temporal-key.js';

const SHA_256_AKMS: number[] = [Akm.ftIeee8021x, Akm.ftPsk, Akm.ftSae];
const SHA_384_AKMS: number[] = [Akm.ftSuiteB192, Akm.ftPskSha384, Akm.ftIeee8021xSha384];
const Subelement = { r1KeyHolder: 1, groupKey: 2, r0KeyHolder: 3, integrityKey: 4 } as const;
const MIC_CONTROL_LENGTH = 2;
const MIC_LENGTHS = [16, 24, 32];
const DOMAIN_LENGTH = 2;
const NAME_LENGTH = 16;
const MSK_LENGTH = 64;

export function usesFastTransition(akm: number): boolean {
  return SHA_256_AKMS.includes(akm) || SHA_384_AKMS.includes(akm) || akm === Akm.ftSaeExtended;
}

/** A Fast BSS Transition element, which TDLS uses too. It shares the memory of its frame. */
export interface TransitionElement {
  mic: Buffer;
  /** The authenticator's, then the supplicant's. */
  nonces: readonly [Buffer, Buffer];
  r0KeyHolder: Buffer | undefined;
  r1KeyHolder: Buffer | undefined;
  /** The subelements in which a reassociation response hands over the group keys. */
  groupKey: Buffer | undefined;
  integrityKey: Buffer | undefined;
}

export function parseTransition(
  elements: readonly Element[],
  akm: number,
): TransitionElement | undefined {
  const data = findElement(elements, ElementId.fastTransition);
  if (!data) return undefined;
  const announced = akm === Akm.ftSaeExtended ? ((data[0] ?? 0) >> 1) & 7 : 0;
  const micLength = MIC_LENGTHS[SHA_384_AKMS.includes(akm) ? 1 : announced] ?? Infinity;
  const first = MIC_CONTROL_LENGTH + micLength;
  const [second, end] = [first + NONCE_LENGTH, first + 2 * NONCE_LENGTH];
  if (end > data.length) return undefined;
  const subelements = parseElements(data.subarray(end));
  return {
    mic: data.subarray(MIC_CONTROL_LENGTH, first),
    nonces: [data.subarray(first, second), data.subarray(second, end)],
    r0KeyHolder: findElement(subelements, Subelement.r0KeyHolder),
    r1KeyHolder: findElement(subelements, Subelement.r1KeyHolder),
    groupKey: findElement(subelements, Subelement.groupKey),
    integrityKey: findElement(subelements, Subelement.integrityKey),
  };
}

/** What a station's keys at one access point are bound to, besides the network's name. */
export interface KeyHolders {
  domain: Buffer;
  r0: Buffer;
  r1: Buffer;
}

export function keyHoldersOf(elements: readonly Element[], akm: number): KeyHolders | undefined {
  const domain = findElement(elements, ElementId.mobilityDomain)?.subarray(0, DOMAIN_LENGTH);
  const { r0KeyHolder: r0, r1KeyHolder: r1 } = parseTransition(elements, akm) ?? {};
  return domain && r0 && r1 && { domain, r0, r1 };
}

export interface Transition {
  akm: number;
  cipher: Cipher;
  ssid: string;
  holders: KeyHolders;
  accessPoint: MacAddress;
  station: MacAddress;
  /** The access point's, then the station's. */
  nonces: readonly [Buffer, Buffer];
}

/** `name` is the PMKR1Name, which the frames of a roam show in the clear. */
export function deriveForTransition(
  masterKey: Buffer,
  { akm, cipher, ssid, holders, nonces, ...ends }: Transition,
): { keys: PairwiseKeys; name: Buffer } | undefined {
  const root = rootKeyOf(masterKey, akm);
  const suite = suiteOf(akm, root);
  if (!suite || suite.derivation === 'sha1') return undefined;
  const hash = suite.derivation;
  const nameOf = (label: string, data: Buffer): Buffer =>
    createHash(hash).update(label).update(data).digest().subarray(0, NAME_LENGTH);
  const station = addressBytes(ends.station);

  const r0Context = [
    ...counted(Buffer.from(ssid)),
    holders.domain,
    ...counted(holders.r0),
    station,
  ];
  const r0 = kdf(hash, root, 'FT-R0', Buffer.concat(r0Context), root.length + NAME_LENGTH);
  const r0Name = nameOf('FT-R0N', r0.subarray(root.length));
  const r1Context = Buffer.concat([holders.r1, station]);
  const r1 = kdf(hash, r0.subarray(0, root.length), 'FT-R1', r1Context, root.length);
  const context = Buffer.concat([nonces[1], nonces[0], addressBytes(ends.accessPoint), station]);
  return {
    keys: new PairwiseKeys(suite, cipher, (length) => kdf(hash, r1, 'FT-PTK', context, length)),
    name: nameOf('FT-R1N', Buffer.concat([r0Name, r1Context])),
  };
}

const counted = (field: Buffer): Buffer[] => [Buffer.of(field.length), field];

/** Under 802.1X the root is a part of the MSK. A user may have either. */
function rootKeyOf(masterKey: Buffer, akm: number): Buffer {
  if (masterKey.length !== MSK_LENGTH || akm === Akm.ftSaeExtended) return masterKey;
  return SHA_384_AKMS.includes(akm) ? masterKey.subarray(0, 48) : masterKey.subarray(32);
}

function suiteOf(akm: number, root: Buffer): KeySuite | undefined {
  if (!SHA_256_AKMS.includes(akm)) return keySuiteOf(0, akm, root);
  return root.length === 32 ? keySuiteOf(0, Akm.sae, root) : undefined;
}
