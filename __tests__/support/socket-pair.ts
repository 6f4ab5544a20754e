import { readdirSync } from 'node:fs';

import koffi from 'koffi';

const AF_UNIX = 1;
const TYPES = { stream: 1, packets: 5 };
const socketpair = koffi.load('libc.so.6').func('int socketpair(int, int, int, void *)');

/** Two connected descriptors. `packets` behaves as RFCOMM1.Open and L2CAP sockets do. */
export function socketPair(type: keyof typeof TYPES) {
  const ends = new Int32Array(2);
  socketpair(AF_UNIX, TYPES[type], 0, ends);
  return [ends[0]!, ends[1]!] as const;
}

export const openDescriptors = () => readdirSync('/proc/self/fd').length;
