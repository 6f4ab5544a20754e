const IDENTITY = Uint8Array.from({ length: 256 }, (_, index) => index);
const state = new Uint8Array(256);

/** RC4, which OpenSSL 3 no longer offers. `skip` discards the start of the key stream. */
export function rc4(key: Uint8Array, input: Uint8Array, skip = 0): Buffer {
  state.set(IDENTITY);
  for (let i = 0, j = 0; i < 256; i++) {
    const value = state[i] ?? 0;
    j = (j + value + (key[i % key.length] ?? 0)) & 0xff;
    state[i] = state[j] ?? 0;
    state[j] = value;
  }
  const output = Buffer.allocUnsafe(input.length);
  for (let at = -skip, i = 0, j = 0; at < input.length; at++) {
    i = (i + 1) & 0xff;
    const first = state[i] ?? 0;
    j = (j + first) & 0xff;
    const second = state[j] ?? 0;
    state[i] = second;
    state[j] = first;
    if (at >= 0) output[at] = (input[at] ?? 0) ^ (state[(first + second) & 0xff] ?? 0);
  }
  return output;
}
