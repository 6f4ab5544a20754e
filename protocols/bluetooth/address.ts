/** A device address in capitals, as `00:AA:01:01:00:01`. */
export type Address = string;

export function isAddress(text: string): boolean {
  return /^[0-9A-F]{2}(?::[0-9A-F]{2}){5}$/.test(text);
}
