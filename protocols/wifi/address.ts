/** 48 bits in a number, so that addresses compare with `===` and key a map at no cost. */
export type MacAddress = number;

export const ADDRESS_LENGTH = 6;
export const BROADCAST: MacAddress = 0xffff_ffff_ffff;

const GROUP_BIT = 2 ** 40;

export function readAddress(bytes: Buffer, at: number): MacAddress {
  const high = ((bytes[at] ?? 0) << 16) | ((bytes[at + 1] ?? 0) << 8) | (bytes[at + 2] ?? 0);
  const low = ((bytes[at + 3] ?? 0) << 16) | ((bytes[at + 4] ?? 0) << 8) | (bytes[at + 5] ?? 0);
  return high * 2 ** 24 + low;
}

export function writeAddress(view: DataView, offset: number, address: MacAddress): void {
  view.setUint16(offset, address / 2 ** 32);
  view.setUint32(offset + 2, address);
}

export function addressBytes(address: MacAddress): Buffer {
  const bytes = Buffer.alloc(ADDRESS_LENGTH);
  bytes.writeUIntBE(address, 0, ADDRESS_LENGTH);
  return bytes;
}

export function isGroup(address: MacAddress): boolean {
  return ((address / GROUP_BIT) & 1) === 1;
}

export function withoutGroupBit(address: MacAddress): MacAddress {
  return isGroup(address) ? address - GROUP_BIT : address;
}

/** As `00:0c:41:82:b2:55`. */
export function formatAddress(address: MacAddress): string {
  return address
    .toString(16)
    .padStart(12, '0')
    .replace(/..(?!$)/g, '$&:');
}

/** Reads six hex pairs in either case: bare, or with colons, dashes or dots. */
export function parseAddress(text: string): MacAddress {
  const digits = text.trim().replace(/[:.-]/g, '');
  if (/^[0-9a-f]{12}$/i.test(digits)) return parseInt(digits, 16);
  throw new SyntaxError(`"${text}" is not a MAC address such as 00:0c:41:82:b2:55`);
}
