import { BluetoothSocket } from '../../../actors/bluetooth/client/bluetooth-socket.js';
import { SdpClient } from '../../../actors/bluetooth/pipeline/profiles/sdp-client.js';
import { along } from '../../../actors/bluetooth/pipeline/profiles/servers.js';
import type { Endpoint, Listener } from '../../../machines/bluetooth/profiles/sockets.js';
import {
  readSerialService,
  type SerialService,
  serialRecord,
  SERVICE_CLASS,
} from '../../../protocols/bluetooth/profiles/records.js';
import type { PeerPlace } from './hid-peer.js';
import { SimulatedKeyHost } from './key-host.js';
import { SimulatedRemote } from './remote.js';

/** The transport of a Bluetooth socket. */
export type Protocol = Endpoint['protocol'];

/** What another device can do with SPP, L2CAP and HID. */
export class ProfilePeer {
  constructor(private readonly place: PeerPlace) {}

  /** The car's serial ports. */
  async discover(): Promise<SerialService[]> {
    const { sockets, clock, car } = this.place;
    const { signal } = new AbortController();
    const [records = []] = await new SdpClient(sockets, clock).search(
      car,
      [SERVICE_CLASS.serialPort],
      signal,
    );
    return records.flatMap((record) => readSerialService(record) ?? []);
  }

  async connect(
    protocol: Protocol,
    channel: number,
    { secure = true } = {},
  ): Promise<BluetoothSocket> {
    const { sockets, car } = this.place;
    const { signal } = new AbortController();
    return new BluetoothSocket(await sockets.connect(car, { protocol, channel, secure }, signal));
  }

  /** An SPP server is published under its name. */
  async listen(
    protocol: Protocol,
    { channel = 0, name = 'Serial port', secure = true },
    onSocket: (socket: BluetoothSocket) => void,
  ): Promise<Listener> {
    const { sockets } = this.place;
    const listener = await sockets.listen({ protocol, channel, secure }, (link) =>
      onSocket(new BluetoothSocket(link)),
    );
    if (protocol === 'l2cap') return listener;
    return along(listener, () =>
      sockets.publish(serialRecord({ channel: listener.channel, name })),
    );
  }

  actAsRemote(): Promise<SimulatedRemote> {
    return new SimulatedRemote(this.place).switchOn();
  }

  actAsKeyHost(): Promise<SimulatedKeyHost> {
    return new SimulatedKeyHost(this.place).switchOn();
  }
}
