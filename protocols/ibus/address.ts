import { hexByte } from '../kernel/hex.js';

/** The modules of an I-Bus or K-Bus, by the abbreviations that BMW and owners use. */
export const Address = {
  /** Body module (ZKE). */
  GM: 0x00,
  /** Sunroof. */
  SHD: 0x08,
  /** CD changer. */
  CDC: 0x18,
  /** Radio-controlled clock. */
  RCC: 0x28,
  /** Check control. */
  CCM: 0x30,
  /** Graphics stage: draws the board monitor's picture. */
  GT: 0x3b,
  /** Workshop diagnostics. */
  DIA: 0x3f,
  /** Rear graphics stage. */
  GTF: 0x43,
  /** Immobiliser. */
  EWS: 0x44,
  /** Central information display (E83, E85). */
  CID: 0x46,
  /** Steering wheel. */
  MFL: 0x50,
  /** Climate control. */
  IHKA: 0x5b,
  /** Parking sensors. */
  PDC: 0x60,
  /** Radio. */
  RAD: 0x68,
  /** Amplifier. */
  DSP: 0x6a,
  /** Tyre pressure. */
  RDC: 0x70,
  /** Driver's seat memory. */
  SM: 0x72,
  /** Satellite tuner. */
  SDRS: 0x73,
  /** DIN-size CD player. */
  CDCD: 0x76,
  /** Navigation computer. */
  NAV: 0x7f,
  /** Instrument cluster. */
  IKE: 0x80,
  /** Rear multi-information display. */
  FMID: 0xa0,
  /** Airbag. */
  MRS: 0xa4,
  /** Air suspension. */
  EHC: 0xac,
  /** Speech input. */
  SES: 0xb0,
  /** Navigation computer, Japan. */
  NAVJ: 0xbb,
  /** Broadcast to both buses. */
  GLO: 0xbf,
  /** Multi-information display. */
  MID: 0xc0,
  /** Telephone. */
  TEL: 0xc8,
  /** BMW Assist. */
  TCU: 0xca,
  /** Light module (LCM or LSZ). */
  LCM: 0xd0,
  /** Passenger's seat memory. */
  SMB: 0xda,
  /** Integrated radio and information system. */
  IRIS: 0xe0,
  /** Multicast to the displays. */
  ANZV: 0xe7,
  /** Rain and light sensor. */
  RLS: 0xe8,
  /** Video module. */
  VM: 0xed,
  /** Board monitor. */
  BMBT: 0xf0,
  /** Broadcast to this bus. */
  LOC: 0xff,
} as const;

const NAMES = new Map<number, string>(Object.entries(Address).map(([name, byte]) => [byte, name]));

export function isKnownAddress(address: number): boolean {
  return NAMES.has(address);
}

/** `0x68` as `RAD`; an address with no name as its two hex digits. */
export function addressName(address: number): string {
  return NAMES.get(address) ?? hexByte(address);
}

/** Reads an abbreviation in either case, or two hex digits. */
export function parseAddress(text: string): number | undefined {
  if (/^(0x)?[0-9a-f]{2}$/i.test(text)) return parseInt(text, 16);
  return Object.entries(Address).find(([name]) => name === text.toUpperCase())?.[1];
}
