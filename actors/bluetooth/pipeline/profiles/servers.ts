import type { ServerId, ServerPortEvent } from '../../../../machines/bluetooth/profiles/events.js';
import type { Closable, Listener } from '../../../../machines/bluetooth/profiles/sockets.js';
import { failureOf } from './connections.js';

/** Adds a second resource to a listener, which is closed again if that one cannot be had. */
export async function along(listener: Listener, open: () => Promise<Closable>): Promise<Listener> {
  try {
    const other = await open();
    const close = async (): Promise<void> => {
      await Promise.all([listener.close(), other.close()]);
    };
    return { channel: listener.channel, close };
  } catch (error) {
    await listener.close();
    throw error;
  }
}

/** Holds each server's listener. Starts and stops take turns, so that none overtakes another. */
export class Servers {
  readonly #listeners = new Map<ServerId, Listener>();
  #turns = Promise.resolve();

  constructor(private readonly emit: (event: ServerPortEvent) => void) {}

  listen(server: ServerId, open: () => Promise<Listener>): void {
    this.#turns = this.#turns.then(async () => {
      try {
        const listener = this.#listeners.get(server) ?? (await open());
        this.#listeners.set(server, listener);
        this.emit({ type: 'stack.listening', server, channel: listener.channel });
      } catch (thrown) {
        this.emit({ type: 'stack.listenFailed', server, ...failureOf(thrown) });
      }
    });
  }

  unlisten(server: ServerId, endConnections: () => void): void {
    this.#turns = this.#turns.then(async () => {
      const closing = this.#listeners.get(server)?.close();
      this.#listeners.delete(server);
      endConnections();
      await closing;
      this.emit({ type: 'stack.unlistened', server });
    });
  }

  async close(): Promise<void> {
    await this.#turns;
    await Promise.all([...this.#listeners.values()].map((listener) => listener.close()));
    this.#listeners.clear();
  }
}
