import { Duplex } from 'node:stream';

import { BluetoothFailure } from '../../../machines/bluetooth/outcome.js';
import type { Channel } from '../../../machines/bluetooth/profiles/sockets.js';
import type { Address } from '../../../protocols/bluetooth/address.js';

export type EndReason = 'local' | 'remote' | 'lost';

/** What a socket holds in each direction before it pushes back. */
export const BUFFERED_BYTES = 16_384;
const BUFFERED_PACKETS = 16;

type Callback = (error?: Error | null) => void;

/**
 * An SPP or L2CAP connection as a stream. On L2CAP, each write and each read is one packet.
 * Bluetooth has no half-close: `end` sends what is left, and then closes both directions.
 */
export class BluetoothSocket extends Duplex {
  /** The other device's. */
  readonly address: Address;
  /** The longest packet that may be written. Infinity on SPP. */
  readonly mtu: number;

  readonly #link: Channel;
  #onEnd: ((reason: EndReason) => void) | undefined;

  constructor(link: Channel, onEnd?: (reason: EndReason) => void) {
    const hasPackets = Number.isFinite(link.mtu);
    super({
      allowHalfOpen: false,
      readableObjectMode: hasPackets,
      readableHighWaterMark: hasPackets ? BUFFERED_PACKETS : BUFFERED_BYTES,
      writableHighWaterMark: BUFFERED_BYTES,
    });
    this.address = link.address;
    this.mtu = link.mtu;
    this.#link = link;
    this.#onEnd = onEnd;
    // A device that walks away must not end the process.
    this.on('error', () => undefined);
    // A socket that nobody reads should still notice its end.
    this.read(0);
  }

  override _read(): void {
    this.#link.read().then(
      (bytes) => {
        if (bytes) return void this.push(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
        void this.#end('remote');
        this.push(null);
        this.read(0);
      },
      (error: unknown) => {
        void this.#end('lost');
        this.destroy(error as Error);
      },
    );
  }

  override _write(bytes: Buffer, _encoding: string, done: Callback): void {
    if (bytes.length === 0) return done();
    if (bytes.length > this.mtu) return done(tooLarge(bytes, this.#link));
    this.#link.write(bytes).then(
      () => done(),
      (error: unknown) => {
        void this.#end('lost');
        done(error as Error);
      },
    );
  }

  override _final(done: Callback): void {
    this.#link
      .flush()
      .then(() => this.#end('local'))
      .then(() => done(), done);
  }

  override _destroy(error: Error | null, done: Callback): void {
    this.#end('local').then(() => done(error), done);
  }

  #end(reason: EndReason): Promise<void> {
    const onEnd = this.#onEnd;
    this.#onEnd = undefined;
    onEnd?.(reason);
    return this.#link.close();
  }
}

export function tooLarge({ length }: Uint8Array, { address, mtu }: Channel): BluetoothFailure {
  return new BluetoothFailure(
    'too-large',
    `A packet of ${length} bytes is over the MTU of ${address}, ${mtu}`,
  );
}
