import { words } from './fields.js';
import type { Cipher } from './security/temporal-key.js';

export const ElementId = {
  ssid: 0,
  rates: 1,
  channel: 3,
  trafficMap: 5,
  ht: 45,
  rsn: 48,
  mobilityDomain: 54,
  fastTransition: 55,
  timeoutInterval: 56,
  managementMic: 76,
  linkIdentifier: 101,
  meshId: 114,
  vht: 191,
  vendor: 221,
  extension: 255,
} as const;

/** The first byte of an extension element. */
export const ExtensionId = { filsSession: 4, multiLink: 107 } as const;

export const IEEE_OUI = 0x000fac;
const WPA_OUI = 0x0050f2;
const WPA_TYPE = 1;
const WMM_TYPE = 2;
const SUITE_LENGTH = 4;

export interface Element {
  id: number;
  data: Buffer;
}

/** Stops at the first element that overruns the bytes. */
export function parseElements(bytes: Buffer): Element[] {
  const elements: Element[] = [];
  for (let offset = 0; offset + 2 <= bytes.length;) {
    const end = offset + 2 + bytes.readUInt8(offset + 1);
    if (end > bytes.length) break;
    elements.push({ id: bytes.readUInt8(offset), data: bytes.subarray(offset + 2, end) });
    offset = end;
  }
  return elements;
}

export function findElement(elements: readonly Element[], id: number): Buffer | undefined {
  return elements.find((element) => element.id === id)?.data;
}

export function hasExtension(elements: readonly Element[], extensionId: number): boolean {
  return elements.some(({ id, data }) => id === ElementId.extension && data[0] === extensionId);
}

/** What follows the OUI and type in a vendor element or a key data encapsulation. */
export function findVendorElement(
  elements: readonly Element[],
  oui: number,
  type: number,
): Buffer | undefined {
  const prefix = suite(oui, type);
  return elements
    .find(
      ({ id, data }) => id === ElementId.vendor && prefix.equals(data.subarray(0, SUITE_LENGTH)),
    )
    ?.data.subarray(SUITE_LENGTH);
}

export function buildElement(id: number, ...parts: Uint8Array[]): Buffer {
  const data = Buffer.concat(parts);
  return Buffer.concat([Buffer.of(id, data.length), data]);
}

export function buildVendorElement(oui: number, type: number, ...parts: Uint8Array[]): Buffer {
  return buildElement(ElementId.vendor, suite(oui, type), ...parts);
}

function suite(oui: number, type: number): Buffer {
  return Buffer.of(oui >> 16, oui >> 8, oui, type);
}

/** The QoS Info byte of the WMM element, which holds a station's U-APSD choices. */
export function wmmQosInfo(elements: readonly Element[]): number | undefined {
  return findVendorElement(elements, WPA_OUI, WMM_TYPE)?.[2];
}

export function buildWmmElement(qosInfo: number): Buffer {
  return buildVendorElement(WPA_OUI, WMM_TYPE, Buffer.of(0, 1, qosInfo));
}

/** Authentication and key management suites (802.11-2020, table 9-151). */
export const Akm = {
  ieee8021x: 1,
  psk: 2,
  ftIeee8021x: 3,
  ftPsk: 4,
  ieee8021xSha256: 5,
  pskSha256: 6,
  sae: 8,
  ftSae: 9,
  suiteB: 11,
  suiteB192: 12,
  ftSuiteB192: 13,
  owe: 18,
  ftPskSha384: 19,
  pskSha384: 20,
  ftIeee8021xSha384: 22,
  ieee8021xSha384: 23,
  saeExtended: 24,
  ftSaeExtended: 25,
} as const;

/** Stands for any suite of a vendor's own, whose numbers mean something else. */
const VENDOR_AKM = -1;

/** Fast initial link setup, with and without fast transition. */
export function usesFils(akm: number | undefined): boolean {
  return akm !== undefined && akm >= 14 && akm <= 17;
}

const CIPHER_SUITES = new Map<number, Cipher>([
  [1, 'WEP-40'],
  [2, 'TKIP'],
  [4, 'CCMP-128'],
  [5, 'WEP-104'],
  [8, 'GCMP-128'],
  [9, 'GCMP-256'],
  [10, 'CCMP-256'],
]);

const MFP_REQUIRED = 0x40;
const MFP_CAPABLE = 0x80;
const PMKID_LENGTH = 16;

/** An RSN or WPA element. Of a list it keeps the first: a station names only its choice. */
export interface Security {
  protocol: 'WPA' | 'RSN';
  akm: number;
  pairwise: Cipher | undefined;
  group: Cipher | undefined;
  managementProtection: 'off' | 'capable' | 'required';
  /** The suite number of the BIP variant, where one is named. */
  groupManagement?: number | undefined;
  /** The first PMKID, in hex. */
  keyName?: string | undefined;
}

export function parseSecurity(elements: readonly Element[]): Security | undefined {
  const rsn = findElement(elements, ElementId.rsn);
  const data = rsn ?? findVendorElement(elements, WPA_OUI, WPA_TYPE);
  if (!data) return undefined;

  // The element may end after any field; the rest then take their defaults.
  let offset = 2;
  const word = (): number => ((offset += 2) <= data.length ? data.readUInt16LE(offset - 2) : 0);
  const firstOf = (count: number, length = SUITE_LENGTH): number | undefined => {
    const type = count > 0 ? data[offset + SUITE_LENGTH - 1] : undefined;
    offset += count * length;
    return type;
  };
  const cipher = (type: number | undefined): Cipher | undefined =>
    type === undefined ? (rsn ? 'CCMP-128' : 'TKIP') : CIPHER_SUITES.get(type);

  const group = cipher(firstOf(1));
  const pairwise = cipher(firstOf(word()));
  const akms = word();
  const isVendors =
    rsn && akms > 0 && offset + 3 <= data.length && data.readUIntBE(offset, 3) !== IEEE_OUI;
  const akm = firstOf(akms) ?? Akm.ieee8021x;
  const capabilities = rsn ? word() : 0;
  const names = word();
  const keyName = names > 0 ? data.toString('hex', offset, offset + PMKID_LENGTH) : undefined;
  firstOf(names, PMKID_LENGTH);
  const offered = capabilities & MFP_CAPABLE ? 'capable' : 'off';
  return {
    protocol: rsn ? 'RSN' : 'WPA',
    akm: isVendors ? VENDOR_AKM : akm,
    pairwise,
    group,
    managementProtection: capabilities & MFP_REQUIRED ? 'required' : offered,
    groupManagement: firstOf(1),
    keyName,
  };
}

export function buildSecurityElement(security: Security): Buffer {
  const oui = security.protocol === 'RSN' ? IEEE_OUI : WPA_OUI;
  const cipher = (name: Cipher | undefined): Buffer =>
    suite(oui, [...CIPHER_SUITES].find(([, known]) => known === name)?.[0] ?? 0);
  const one = words(1);
  const suites = [one, cipher(security.group), one, cipher(security.pairwise)];
  suites.push(one, suite(oui, security.akm));
  if (security.protocol === 'WPA') return buildVendorElement(WPA_OUI, WPA_TYPE, ...suites);

  const capabilities = { off: 0, capable: MFP_CAPABLE, required: MFP_CAPABLE | MFP_REQUIRED };
  suites.push(words(capabilities[security.managementProtection]));
  if (security.groupManagement) suites.push(words(0), suite(oui, security.groupManagement));
  return buildElement(ElementId.rsn, ...suites);
}
