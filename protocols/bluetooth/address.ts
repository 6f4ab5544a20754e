/** A device address in capitals, as `00:AA:01:01:00:01`. */
export type Address = string;

export function isAddress(text: string): boolean {
  return /^[0-9A-F]{2}(?::[0-9A-F]{2}){5}$/.test(text);
}

/** Reads an address in either case, with colons, dashes or underscores. */
export function parseAddress(text: string): Address | undefined {
  const address = text.trim().toUpperCase().replace(/[-_]/g, ':');
  return isAddress(address) ? address : undefined;
}
