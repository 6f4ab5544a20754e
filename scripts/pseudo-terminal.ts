import { randomUUID } from 'node:crypto';
import { closeSync, constants, openSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ReadStream } from 'node:tty';

import koffi from 'koffi';

const libc = koffi.load('libc.so.6');
const unlock = libc.func('int unlockpt(int)') as (fd: number) => number;
const nameOf = libc.func('const char *ptsname(int)') as (fd: number) => string;

export interface PseudoTerminal {
  /** The device to open as a serial port. */
  path: string;
  /** The other end of the cable. */
  farEnd: ReadStream;
  /** Pulls the plug: the device fails and its path disappears. */
  close: () => void;
}

/** A raw pseudo-terminal that needs no helper program, for tests and benchmarks. Linux only. */
export function openPseudoTerminal(): PseudoTerminal {
  const flags = constants.O_RDWR | constants.O_NOCTTY;
  const master = openSync('/dev/ptmx', flags);
  unlock(master);
  // A name of its own: the kernel reuses numbers, and a daemon that waits for its lost adapter would
  // take the next test's.
  const path = join(tmpdir(), `dashbridge-pty-${randomUUID().slice(0, 8)}`);
  symlinkSync(nameOf(master), path);
  // Held open, or the far end would read an error whenever nobody else has the device.
  const held = openSync(path, flags);
  const farEnd = new ReadStream(master);
  makeRaw(held);
  return {
    path,
    farEnd,
    close() {
      if (farEnd.destroyed) return;
      rmSync(path);
      farEnd.destroy();
      closeSync(held);
    },
  };
}

/** Node's own raw mode still turns LF into CR LF on the way out. */
function makeRaw(fd: number): void {
  const termios = Buffer.alloc(256);
  libc.func('int tcgetattr(int, void *)')(fd, termios);
  libc.func('void cfmakeraw(void *)')(termios);
  libc.func('int tcsetattr(int, int, void *)')(fd, 0, termios);
}
