const PAIRS = Array.from({ length: 256 }, (_, byte) =>
  byte.toString(16).toUpperCase().padStart(2, '0'),
);

/** `0x3b` as `3B`. */
export function hexByte(byte: number): string {
  return PAIRS[byte & 0xff] ?? '';
}

/** Bytes as `68 03 18 01 72`. */
export function toHex(bytes: Iterable<number>, separator = ' '): string {
  let text = '';
  for (const byte of bytes) text += text ? separator + hexByte(byte) : hexByte(byte);
  return text;
}

/** Reads hex pairs in either case, with or without `0x`, spaces, commas, colons or dashes. */
export function fromHex(text: string): Uint8Array {
  const words = text.split(/[\s,:-]+/).map((word) => word.replace(/^0x/i, ''));
  const wrong = words.find((word) => !/^(?:[0-9a-f]{2})*$/i.test(word));
  if (wrong !== undefined) throw new SyntaxError(`"${wrong}" is not made of pairs of hex digits`);
  return Uint8Array.from(words.join('').match(/../g) ?? [], (pair) => parseInt(pair, 16));
}
