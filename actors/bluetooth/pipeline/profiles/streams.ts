import { Subject } from 'rxjs';

import {
  type Connection,
  type ConnectionId,
  connectionId,
} from '../../../../machines/bluetooth/connection/events.js';
import { BluetoothFailure } from '../../../../machines/bluetooth/outcome.js';
import type { Offer, ServerId } from '../../../../machines/bluetooth/profiles/events.js';
import { faultOfChannel } from '../../../../machines/bluetooth/profiles/limits.js';
import type {
  Channel,
  Endpoint,
  Listener,
} from '../../../../machines/bluetooth/profiles/sockets.js';
import type { Address } from '../../../../protocols/bluetooth/address.js';
import {
  readSerialService,
  serialRecord,
  SERVICE_CLASS,
} from '../../../../protocols/bluetooth/profiles/records.js';
import { BluetoothSocket } from '../../client/bluetooth-socket.js';
import type { Session } from './connections.js';
import { along } from './servers.js';
import type { Surroundings } from './surroundings.js';

export interface OpenedSocket {
  id: ConnectionId;
  /** Left out for a connection that the car has made. */
  server?: ServerId;
  socket: BluetoothSocket;
}

/** SPP and L2CAP. Their data is bulk, so it leaves here as streams and never travels on the bus. */
export class Streams {
  readonly opened = new Subject<OpenedSocket>();
  /** The attempts that may do without encryption. */
  readonly insecure = new Set<ConnectionId>();

  constructor(private readonly around: Surroundings) {}

  connect({ id, address, channel }: Connection, protocol: Endpoint['protocol']): void {
    this.around.connections.connect(id, async (signal) => {
      const fault = faultOfChannel(protocol, channel);
      if (fault) throw new BluetoothFailure('invalid-argument', fault);
      const endpoint = { protocol, channel: channel ?? 0, secure: !this.insecure.has(id) };
      return this.#session(await this.around.sockets.connect(address, endpoint, signal), { id });
    });
  }

  async listen(
    server: ServerId,
    offer: Offer & { profile: Endpoint['protocol'] },
  ): Promise<Listener> {
    const { sockets, connections } = this.around;
    const { profile, channel = 0, secure = true } = offer;
    const listener = await sockets.listen({ protocol: profile, channel, secure }, (link) => {
      const id = connectionId(profile, link.address, listener.channel);
      connections.adopt(id, this.#session(link, { id, server }), server);
    });
    if (offer.profile === 'l2cap') return listener;
    const record = serialRecord({ channel: listener.channel, name: offer.name });
    return along(listener, () => sockets.publish(record));
  }

  async discover(address: Address, signal: AbortSignal): Promise<void> {
    const { sockets, sdp, emit } = this.around;
    sockets.require('spp', address);
    const [records = []] = await sdp.search(address, [SERVICE_CLASS.serialPort], signal);
    const services = records.flatMap((record) => readSerialService(record) ?? []);
    emit({ type: 'spp.discovered', address, services });
  }

  #session(link: Channel, names: Omit<OpenedSocket, 'socket'>): Session {
    return {
      start: (onEnd) => this.opened.next({ ...names, socket: new BluetoothSocket(link, onEnd) }),
      close: () => link.close(),
    };
  }
}
