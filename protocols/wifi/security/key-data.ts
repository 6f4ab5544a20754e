import { findVendorElement, IEEE_OUI, parseElements, type Security } from '../elements.js';
import { type EapolKey, KeyInfo } from './eapol-key.js';
import type { TransitionElement } from './fast-transition.js';
import { BipSuite, IntegrityKey } from './integrity-key.js';
import type { PairwiseKeys } from './pairwise-keys.js';
import { KEY_LENGTHS, type KeyUse, TemporalKey } from './temporal-key.js';

/** Key data encapsulations (802.11-2020, table 12-9). */
export const Kde = { groupKey: 1, macAddress: 3, integrityKey: 9, keyId: 10 } as const;

const KEY_ID_BITS = 0x03;
const GROUP_KEY_OFFSET = 2;
const INTEGRITY_KEY_OFFSET = 8;
/** Offsets in the subelements of a fast transition. */
const Wrapped = { groupCounter: 3, group: 11, integrity: 9 } as const;
const INTEGRITY_KEY_LENGTHS = [16, 32];

/** What the authenticator hands over in message 3 or a group message. */
export interface KeyData {
  /** Each call makes a key with counters of its own, for one receiver. */
  groupKey?: () => TemporalKey;
  integrityKey?: IntegrityKey;
  /** With Extended Key ID: the id of the new pairwise key. */
  pairwiseKeyId?: number;
}

export function readKeyData(message: EapolKey, keys: PairwiseKeys, security: Security): KeyData {
  const isEncrypted = message.isWpa
    ? message.message === 'group1'
    : message.info & KeyInfo.encrypted;
  const data = isEncrypted ? keys.decryptKeyData(message) : undefined;
  if (!data) return {};

  const groupKey = (material: Buffer, id: number): KeyData['groupKey'] =>
    groupKeyOf(material, { id, lastPacketNumber: message.rsc }, security);
  if (message.isWpa) return { groupKey: groupKey(data, (message.info & KeyInfo.wpaKeyId) >> 4) };

  const elements = parseElements(data);
  const [group, integrity, keyId] = [Kde.groupKey, Kde.integrityKey, Kde.keyId].map((type) =>
    findVendorElement(elements, IEEE_OUI, type),
  );
  return {
    groupKey: group && groupKey(group.subarray(GROUP_KEY_OFFSET), (group[0] ?? 0) & KEY_ID_BITS),
    integrityKey: integrity && readIntegrityKey(integrity, security),
    pairwiseKeyId: keyId && (keyId[0] ?? 0) & KEY_ID_BITS,
  };
}

/** The same from the reassociation response of a fast transition (802.11-2020, 9.4.2.47). */
export function readTransitionKeys(
  { groupKey, integrityKey }: TransitionElement,
  keys: PairwiseKeys,
  security: Security,
): KeyData {
  const data: KeyData = {};
  if (groupKey && groupKey.length > Wrapped.group) {
    const material = keys.unwrap(groupKey.subarray(Wrapped.group));
    const id = groupKey.readUInt8(0) & KEY_ID_BITS;
    const lastPacketNumber = groupKey.readUIntLE(Wrapped.groupCounter, 6);
    data.groupKey = material && groupKeyOf(material, { id, lastPacketNumber }, security);
  }
  if (integrityKey) {
    const material = keys.unwrap(integrityKey.subarray(Wrapped.integrity));
    const fields = integrityKey.subarray(0, INTEGRITY_KEY_OFFSET);
    data.integrityKey = material && readIntegrityKey(Buffer.concat([fields, material]), security);
  }
  return data;
}

function groupKeyOf(material: Buffer, use: KeyUse, { group }: Security): KeyData['groupKey'] {
  if (!group || material.length < KEY_LENGTHS[group]) return undefined;
  return () => new TemporalKey(group, material.subarray(0, KEY_LENGTHS[group]), use);
}

function readIntegrityKey(kde: Buffer, security: Security): IntegrityKey | undefined {
  const material = kde.subarray(INTEGRITY_KEY_OFFSET);
  if (!INTEGRITY_KEY_LENGTHS.includes(material.length)) return undefined;
  const suite = security.groupManagement ?? BipSuite.cmac128;
  return new IntegrityKey(suite, material, kde.readUInt16LE(0), kde.readUIntLE(2, 6));
}
