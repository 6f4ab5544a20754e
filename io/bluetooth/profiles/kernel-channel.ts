import { type Clock, sleep } from '../../../actors/kernel/clock.js';
import { BluetoothFailure } from '../../../machines/bluetooth/outcome.js';
import type { Channel } from '../../../machines/bluetooth/profiles/sockets.js';
import type { Address } from '../../../protocols/bluetooth/address.js';
import { codeOf } from '../../../protocols/kernel/failure.js';
import { receive, send } from '../dbus/socket-calls.js';
import { hasUnsent, isL2capConnected } from './kernel-calls.js';
import type { WatchedDescriptor } from './watched-descriptor.js';

/** Linux reports an orderly close by the other device as a reset. */
const ORDERLY = 'ECONNRESET';
/** No event says that the queue is empty, and a close would discard it. */
const FLUSH_POLL_MS = 20;

/** A connected socket of the kernel. */
export class KernelChannel implements Channel {
  /** The kernel tells of the end only once, to a read or a write, and before data that is still waiting. */
  #end: string | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly socket: WatchedDescriptor,
    readonly address: Address,
    readonly mtu: number,
    /** The code of an end that has been taken from the socket already. */
    end?: string,
  ) {
    this.#end = end;
  }

  async read(): Promise<Uint8Array | undefined> {
    const { socket } = this;
    while (socket.isOpen()) {
      const hadEnded = this.#end !== undefined;
      const bytes = this.#attempt(() => receive(socket.fd)?.bytes);
      if (bytes?.length) return bytes;
      if (hadEnded && this.#end !== ORDERLY) throw this.#failure();
      if (hadEnded) break;
      // L2CAP can tell of its end with an empty read, but also has empty packets.
      if (bytes && !isL2capConnected(socket.fd)) this.#end = ORDERLY;
      if (this.#end === undefined) await socket.until('readable');
    }
    return undefined;
  }

  async write(bytes: Uint8Array): Promise<void> {
    const { socket } = this;
    let rest = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    while (socket.isOpen() && this.#end === undefined) {
      const sent = this.#attempt(() => send(socket.fd, rest, []));
      rest = rest.subarray(sent ?? 0);
      if (rest.length === 0) return;
      await socket.until('writable');
    }
    throw this.#failure();
  }

  async flush(): Promise<void> {
    const { socket, clock } = this;
    while (socket.isOpen() && this.#end === undefined && hasUnsent(socket.fd))
      await sleep(clock, FLUSH_POLL_MS);
  }

  close(): Promise<void> {
    return this.socket.close();
  }

  #attempt<Result>(call: () => Result): Result | undefined {
    try {
      return call();
    } catch (error) {
      this.#end ??= codeOf(error) ?? 'EIO';
      return undefined;
    }
  }

  #failure(): BluetoothFailure {
    const how = [ORDERLY, undefined].includes(this.#end) ? 'closed' : `lost (${String(this.#end)})`;
    return new BluetoothFailure('not-connected', `The connection to ${this.address} is ${how}`);
  }
}
