import { closeSync, constants, writeSync } from 'node:fs';

import koffi from 'koffi';

import { bytesOf, FRAME_MS } from '../../../protocols/bluetooth/hfp/voice.js';
import { lastSystemError } from '../dbus/socket-calls.js';

/** A pipe holds seconds of a call, and whatever waits in it is delay that never goes away. */
const MAX_WAITING_FRAMES = 80 / FRAME_MS;
/** Some ALSA devices give 125 ms at a time, whatever they are asked for. */
export const MAX_BURST_FRAMES = 160 / FRAME_MS;
/** Once it is full, it is left to drain this far: one gap is easier to bear than many. */
const DRAINED_FRAMES = 2;

const F_SETFL = 4;
const FIONREAD = 0x541b;
const O_CLOEXEC = 0x80000;

const libc = koffi.load('libc.so.6');
const declare = (prototype: string) => libc.func(prototype) as (...args: unknown[]) => number;
const pipe2 = declare('int pipe2(void *, int)');
const fcntl = declare('int fcntl(int, int, int)');
const ioctl = declare('int ioctl(int, unsigned long, void *)');

/** What Node.js calls a pipe to a child is a socket, which cannot say how much waits in it. */
export function openPipe(): { readEnd: number; writeEnd: number } {
  const ends = new Int32Array(2);
  if (pipe2(ends, O_CLOEXEC) < 0) throw lastSystemError('pipe2');
  const [readEnd = -1, writeEnd = -1] = ends;
  return { readEnd, writeEnd };
}

/** The writing end of a pipe, for sound that is of no use if it comes late. It owns `fd`. */
export class SoundPipe {
  #reportBroken = (): void => undefined;
  /** Resolves when a write finds that the reader has gone. */
  readonly broken = new Promise<void>((resolve) => (this.#reportBroken = resolve));

  readonly #waitingBytes = new Int32Array(1);
  #isDraining = false;
  #isClosed = false;

  constructor(private readonly fd: number) {
    fcntl(fd, F_SETFL, constants.O_NONBLOCK);
  }

  /** Writes as many of the newest frames as there is time for, and returns them. */
  write(frames: Int16Array[]): Int16Array[] {
    if (!frames[0] || this.#isClosed) return [];
    ioctl(this.fd, FIONREAD, this.#waitingBytes);
    const waiting = Math.ceil((this.#waitingBytes[0] ?? 0) / frames[0].byteLength);
    this.#isDraining = waiting >= (this.#isDraining ? DRAINED_FRAMES : MAX_WAITING_FRAMES);
    if (this.#isDraining) return [];
    const newest = frames.slice(waiting - MAX_BURST_FRAMES);
    try {
      // A frame is short enough to be written whole or not at all.
      for (const frame of newest) writeSync(this.fd, bytesOf(frame));
      return newest;
    } catch {
      this.#reportBroken();
      return [];
    }
  }

  close(): void {
    this.#isClosed = true;
    closeSync(this.fd);
  }
}
