import { closeSync } from 'node:fs';
import { Duplex } from 'node:stream';

import koffi from 'koffi';

import { endSending, receive, send } from './socket-calls.js';

/** Reads in one go, before other sockets get their turn. */
const READS_PER_TURN = 32;

interface PendingWrite {
  bytes: Buffer;
  descriptors: number[];
  done: (error?: Error) => void;
}

/**
 * Any connected socket as a stream with back-pressure. `net.Socket` refuses Bluetooth and packet
 * sockets, and drops descriptors. The stream owns `fd`, and closes it when it is destroyed.
 *
 * Each write is one packet. With `packets`, so is each read. Descriptors that arrive are emitted as
 * `fds` before their bytes, and closed if nobody listens.
 */
export class SocketStream extends Duplex {
  readonly #poll: ReturnType<typeof koffi.node.poll>;
  readonly #attached = new WeakMap<Buffer, number[]>();
  #reading = false;
  #writing: PendingWrite | undefined;

  constructor(
    readonly fd: number,
    { packets = false } = {},
  ) {
    super({ allowHalfOpen: false, readableObjectMode: packets });
    this.#poll = koffi.node.poll(fd, {}, this.#wake);
  }

  /** The name is dbus-native's, which takes it as the sign that descriptors can pass. */
  writeWithFds(bytes: Buffer, descriptors: number[]): boolean {
    this.#attached.set(bytes, descriptors);
    return this.write(bytes);
  }

  override _read(): void {
    if (this.#reading) return;
    this.#reading = true;
    this.#watch();
  }

  override _write(bytes: Buffer, _encoding: string, done: PendingWrite['done']): void {
    this.#writing = { bytes, descriptors: this.#attached.get(bytes) ?? [], done };
    this.#attached.delete(bytes);
    this.#flush();
    this.#watch();
  }

  override _final(done: () => void): void {
    endSending(this.fd);
    done();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.#poll.close();
    closeSync(this.fd);
    this.#writing?.done(error ?? new Error('The socket was closed before all was written'));
    done(error);
  }

  /** koffi calls from outside any callback scope, where promises and `nextTick` would not run. */
  readonly #wake = (): void => {
    setImmediate(() => {
      this.#flush();
      try {
        this.#drain();
      } catch (error) {
        this.destroy(error as Error);
      }
      this.#watch();
    });
  };

  #watch(): void {
    if (this.destroyed) return;
    const wanted = { readable: this.#reading, writable: this.#writing !== undefined };
    if (wanted.readable || wanted.writable) this.#poll.start(wanted, this.#wake);
    else this.#poll.stop();
  }

  #drain(): void {
    for (let reads = 0; reads < READS_PER_TURN && this.#reading && !this.destroyed; reads++) {
      const { bytes, descriptors = [] } = receive(this.fd) ?? {};
      if (!bytes) return;
      if (descriptors.length && !this.emit('fds', descriptors)) {
        for (const descriptor of descriptors) closeSync(descriptor);
      }
      // A listener may ask for more from inside `push`.
      this.#reading = false;
      if (this.push(bytes.length ? bytes : null)) this.#reading = true;
    }
  }

  #flush(): void {
    const write = this.#writing;
    if (!write || this.destroyed) return;
    let failure: Error | undefined;
    try {
      const sent = send(this.fd, write.bytes, write.descriptors);
      if (sent === undefined) return;
      this.#writing = { ...write, bytes: write.bytes.subarray(sent), descriptors: [] };
      if (sent < write.bytes.length) return;
    } catch (error) {
      failure = error as Error;
    }
    this.#writing = undefined;
    write.done(failure);
  }
}
