import { type Clock, sleep } from '../../../actors/kernel/clock.js';
import { BluetoothFailure } from '../../../machines/bluetooth/outcome.js';
import type { Channel } from '../../../machines/bluetooth/profiles/sockets.js';
import type { Address } from '../../../protocols/bluetooth/address.js';

/** What one end takes in before the other must wait, as with RFCOMM's credits. */
const WINDOW_BYTES = 8_192;
/** About what a 3 Mbit/s link carries. */
const BYTES_PER_MS = 250;
const FRAME_BYTES = 1_000;

/** One end of a simulated channel. */
export class PipeEnd implements Channel {
  readonly #inbox: Uint8Array[] = [];
  #inboxBytes = 0;
  #other: PipeEnd = this;
  /** While it is `silent`, the device is out of range and the link has not timed out yet. */
  #state: 'open' | 'silent' | 'closed' | 'lost' = 'open';
  #waiting: (() => void)[] = [];

  private constructor(
    private readonly clock: Clock,
    readonly address: Address,
    readonly mtu: number,
    private readonly onClose: (end: PipeEnd) => void,
  ) {}

  /** The caller's end, and the callee's. */
  static pair(
    clock: Clock,
    [caller, callee]: [Address, Address],
    mtu: number,
    onClose: (end: PipeEnd) => void,
  ): [PipeEnd, PipeEnd] {
    const near = new PipeEnd(clock, callee, mtu, onClose);
    const far = new PipeEnd(clock, caller, mtu, onClose);
    [near.#other, far.#other] = [far, near];
    return [near, far];
  }

  async read(): Promise<Uint8Array | undefined> {
    while (!this.#inbox.length && this.#isUp()) await this.#change();
    const bytes = this.#inbox.shift();
    if (!bytes && this.#state === 'lost') throw this.#failure();
    this.#inboxBytes -= bytes?.length ?? 0;
    this.#other.#wake();
    return bytes;
  }

  async write(bytes: Uint8Array): Promise<void> {
    const other = this.#other;
    const step = Number.isFinite(this.mtu) ? bytes.length : FRAME_BYTES;
    for (let offset = 0; offset < bytes.length; offset += step) {
      const frame = Uint8Array.from(bytes.subarray(offset, offset + step));
      await sleep(this.clock, frame.length / BYTES_PER_MS);
      while (this.#isUp() && (this.#state === 'silent' || other.#inboxBytes >= WINDOW_BYTES)) {
        await this.#change();
      }
      if (!this.#isUp()) throw this.#failure();
      other.#inbox.push(frame);
      other.#inboxBytes += frame.length;
      other.#wake();
    }
  }

  /** A write has arrived by the time that it resolves. */
  flush(): Promise<void> {
    return Promise.resolve();
  }

  close(): Promise<void> {
    if (this.#state === 'open') this.#other.become('closed');
    this.#inbox.length = 0;
    this.#state = 'closed';
    this.#wake();
    this.onClose(this);
    return Promise.resolve();
  }

  /** What happens to the link below it. */
  become(state: 'silent' | 'closed' | 'lost'): void {
    if (this.#isUp()) this.#state = state;
    this.#wake();
  }

  #isUp(): boolean {
    return this.#state === 'open' || this.#state === 'silent';
  }

  #failure(): BluetoothFailure {
    return new BluetoothFailure(
      'not-connected',
      `The connection to ${this.address} is ${this.#state}`,
    );
  }

  #change(): Promise<void> {
    return new Promise((resolve) => this.#waiting.push(resolve));
  }

  #wake(): void {
    for (const resolve of this.#waiting.splice(0)) resolve();
  }
}
