import { closeSync } from 'node:fs';

import koffi from 'koffi';

import { Failure } from '../../protocols/kernel/failure.js';

const AF_UNIX = 1;
const SOCK_DGRAM_NONBLOCK_CLOEXEC = 0x2 | 0x800 | 0x80000;

export interface ServiceManager {
  /** Sends one assignment of sd_notify(3), such as `READY=1`. */
  notify(state: string): void;
  close(): void;
}

/** Node.js has no datagram Unix sockets, so this goes through the C library. */
export function connectServiceManager(socketPath: string): ServiceManager {
  const libc = koffi.load('libc.so.6');
  const socket = libc.func('int socket(int, int, int)') as (...args: number[]) => number;
  const sendTo = libc.func(
    'long sendto(int, const void *, size_t, int, const void *, unsigned int)',
  );

  // A leading @ stands for the zero byte of an abstract address.
  const address = Buffer.concat([Buffer.alloc(2), Buffer.from(socketPath.replace(/^@/, '\0'))]);
  address.writeUInt16LE(AF_UNIX);
  const fd = socket(AF_UNIX, SOCK_DGRAM_NONBLOCK_CLOEXEC, 0);
  if (fd < 0) throw new Failure(`Cannot open a socket to systemd (errno ${koffi.errno()})`);
  return {
    notify(state) {
      const message = Buffer.from(state);
      sendTo(fd, message, message.length, 0, address, address.length);
    },
    close: () => closeSync(fd),
  };
}
