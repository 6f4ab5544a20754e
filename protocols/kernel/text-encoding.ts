export type TextEncoding = 'utf-8' | 'utf-16le' | 'utf-16be';

/** How a text file was saved, from its first bytes: a byte-order mark, or UTF-16's zero bytes. */
export function sniffEncoding(start: Uint8Array): TextEncoding {
  if (start[0] === 0xff && start[1] === 0xfe) return 'utf-16le';
  if (start[0] === 0xfe && start[1] === 0xff) return 'utf-16be';
  const sample = start.subarray(0, 512);
  const zerosAt = (parity: number): number =>
    sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  // In mostly Latin text every other byte is zero, and the rest never are.
  if (even === 0 && odd > sample.length * 0.4) return 'utf-16le';
  if (odd === 0 && even > sample.length * 0.4) return 'utf-16be';
  return 'utf-8';
}
