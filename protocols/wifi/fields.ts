/** Little-endian 16-bit fields, which most fixed parts of 802.11 frames are made of. */
export function words(...values: number[]): Buffer {
  const bytes = Buffer.alloc(values.length * 2);
  values.forEach((value, index) => bytes.writeUInt16LE(value, index * 2));
  return bytes;
}

export function alignedTo(boundary: number, length: number): number {
  return Math.ceil(length / boundary) * boundary;
}
