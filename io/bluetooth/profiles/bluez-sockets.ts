import { randomUUID } from 'node:crypto';

import { sleep } from '../../../actors/kernel/clock.js';
import { BluetoothFailure } from '../../../machines/bluetooth/outcome.js';
import type {
  Channel,
  Closable,
  Endpoint,
  Listener,
  Sockets,
} from '../../../machines/bluetooth/profiles/sockets.js';
import type { Address } from '../../../protocols/bluetooth/address.js';
import type { ServiceRecord } from '../../../protocols/bluetooth/profiles/sdp.js';
import { codeOf, messageOf } from '../../../protocols/kernel/failure.js';
import { asFailure } from '../bluez/errors.js';
import { textOf } from '../bluez/properties.js';
import type { BluezSystem } from '../bluez/system.js';
import { variant } from '../dbus/bus-connection.js';
import {
  accept,
  dial,
  hasUnread,
  openListener,
  outgoingMtu,
  pendingError,
} from './kernel-calls.js';
import { KernelChannel } from './kernel-channel.js';
import { recordXml } from './record-xml.js';
import { codeOfErrno, connectFailure, listenFailure } from './socket-errors.js';
import { WatchedDescriptor } from './watched-descriptor.js';

const MANAGER = {
  service: 'org.bluez',
  path: '/org/bluez',
  interface: 'org.bluez.ProfileManager1',
};
/** An attempt can meet the same channel, or the idle link below it, in the middle of closing. */
const PASSING_ERRORS = ['EBUSY', 'ECONNABORTED'];
const RETRY_MS = 250;
const MAX_RETRIES = 20;

/**
 * The kernel's sockets on BlueZ's adapter. bluetoothd only publishes the records: a profile of its
 * own cannot dial a chosen channel, and reports no failure to listen.
 */
export class BluezSockets implements Sockets {
  constructor(private readonly system: BluezSystem) {}

  async connect(address: Address, endpoint: Endpoint, signal: AbortSignal): Promise<Channel> {
    for (let retries = 0; ; retries++) {
      const outcome = await this.#dial(address, endpoint, signal);
      if (typeof outcome !== 'string') return outcome;
      if (!PASSING_ERRORS.includes(outcome) || retries === MAX_RETRIES)
        throw connectFailure(address, endpoint, outcome);
      await sleep(this.system.clock, RETRY_MS);
    }
  }

  listen(endpoint: Endpoint, onChannel: (channel: Channel) => void): Promise<Listener> {
    return new Promise((resolve, reject) => {
      const adapter = this.#adapter();
      try {
        const { fd, channel } = openListener(adapter, endpoint);
        const socket = new WatchedDescriptor(fd);
        void this.#acceptAll(socket, endpoint, onChannel);
        resolve({ channel, close: () => socket.close() });
      } catch (error) {
        reject(listenFailure(endpoint, codeOf(error) ?? messageOf(error)));
      }
    });
  }

  async publish(record: ServiceRecord): Promise<Closable> {
    const { bus } = this.system;
    // bluetoothd takes a UUID only once. Other devices see the record's own, and never this one.
    const uuid = randomUUID();
    const path = `/org/dashbridge/record/${uuid.replaceAll('-', '')}`;
    const options = [
      ['Role', variant('s', 'server')],
      ['ServiceRecord', variant('s', recordXml(record))],
    ];
    try {
      await bus.call(MANAGER, 'RegisterProfile', {
        signature: 'osa{sv}',
        body: [path, uuid, options],
      });
    } catch (error) {
      throw asFailure(error);
    }
    return {
      // A bluetoothd that has gone has taken the record along.
      async close() {
        await bus
          .call(MANAGER, 'UnregisterProfile', { signature: 'o', body: [path] })
          .catch(() => undefined);
      },
    };
  }

  /** Gives the channel, or the code of the error. */
  async #dial(
    address: Address,
    endpoint: Endpoint,
    signal: AbortSignal,
  ): Promise<Channel | string> {
    const cancelled = new BluetoothFailure('cancelled', 'The attempt was given up');
    if (signal.aborted) throw cancelled;
    const adapter = this.#adapter();
    let socket: WatchedDescriptor;
    try {
      socket = new WatchedDescriptor(dial(adapter, address, endpoint));
    } catch (error) {
      return codeOf(error) ?? messageOf(error);
    }
    const giveUp = (): void => void socket.close();
    signal.addEventListener('abort', giveUp);
    await socket.until('writable');
    signal.removeEventListener('abort', giveUp);
    if (!socket.isOpen()) {
      await socket.close();
      throw cancelled;
    }
    const code = codeOfErrno(pendingError(socket.fd));
    // A quick server can have said all that it has to say, and closed, by now.
    if (code === undefined || hasUnread(socket.fd)) {
      const mtu = outgoingMtu(socket.fd, endpoint.protocol);
      return new KernelChannel(this.system.clock, socket, address, mtu, code);
    }
    await socket.close();
    return code;
  }

  async #acceptAll(
    listener: WatchedDescriptor,
    { protocol }: Endpoint,
    onChannel: (channel: Channel) => void,
  ): Promise<void> {
    while (listener.isOpen()) {
      await listener.until('readable');
      let caller: ReturnType<typeof accept>;
      try {
        caller = listener.isOpen() ? accept(listener.fd, protocol) : undefined;
      } catch {
        // Out of descriptors or of memory. The caller stays queued meanwhile.
        await sleep(this.system.clock, RETRY_MS);
      }
      if (!caller) continue;
      const { fd, address } = caller;
      const mtu = outgoingMtu(fd, protocol);
      onChannel(new KernelChannel(this.system.clock, new WatchedDescriptor(fd), address, mtu));
    }
  }

  #adapter(): Address {
    const { adapter, problem = 'There is no adapter' } = this.system;
    if (!adapter) throw new BluetoothFailure('invalid-state', problem);
    return textOf(adapter.properties.Address);
  }
}
