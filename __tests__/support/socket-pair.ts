import { readdirSync, readlinkSync } from 'node:fs';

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

/** Such as `socket:[123]`, which tells one socket from a later one with the same number. */
export function targetOf(fd: number, folder = '/proc/self/fd') {
  try {
    return readlinkSync(`${folder}/${fd}`);
  } catch {
    return undefined;
  }
}

/** Only for a test that has its process to itself, as in the lab. */
export const openDescriptors = () => readdirSync('/proc/self/fd').length;
