import { Subject } from 'rxjs';

import type {
  Connection,
  ConnectionPortCommand,
  ConnectionPortEvent,
  Profile,
} from '../../../../machines/bluetooth/connection/events.js';
import { done, failed, type Outcome } from '../../../../machines/bluetooth/outcome.js';
import type {
  DiscoverSerial,
  ProfilesEvent,
  ServerPortCommand,
} from '../../../../machines/bluetooth/profiles/events.js';
import type { HidInfoCall, HidSend } from '../../../../machines/bluetooth/profiles/hid-events.js';
import type { Sockets } from '../../../../machines/bluetooth/profiles/sockets.js';
import type { Port } from '../../../../machines/kernel/port.js';
import type { Bridge } from '../../../bridge.js';
import { Connections, failureOf } from './connections.js';
import { Hid } from './hid.js';
import { SdpClient } from './sdp-client.js';
import { Servers } from './servers.js';
import { Streams } from './streams.js';
import { GuardedSockets } from './surroundings.js';

type Event = ProfilesEvent | ConnectionPortEvent | Outcome;
type Command = ConnectionPortCommand | ServerPortCommand | DiscoverSerial | HidInfoCall | HidSend;

export interface ProfilesPort extends Port<Event, Command> {
  readonly streams: Pick<Streams, 'opened' | 'insecure'>;
}

const PROFILES: Profile[] = ['spp', 'l2cap', 'hidDevice', 'hidHost'];

/** SPP, L2CAP and HID on any stack's sockets, so that the same code runs on BlueZ and in a simulation. */
export function profilesPort(
  stack: Sockets,
  bridge: Pick<Bridge, 'latest' | 'clock'>,
): ProfilesPort {
  const events = new Subject<Event>();
  const emit = (event: Event): void => events.next(event);
  const closing = new AbortController();
  const { clock } = bridge;
  const sockets = new GuardedSockets(stack, bridge);
  const connections = new Connections(emit);
  const servers = new Servers(emit);
  const around = { clock, sockets, sdp: new SdpClient(sockets, clock), connections, emit };
  const streams = new Streams(around);
  const hid = new Hid(around, closing.signal);

  async function answer(call: DiscoverSerial | HidInfoCall, work: () => unknown): Promise<void> {
    try {
      await work();
      emit(done(call));
    } catch (thrown) {
      const { error, detail } = failureOf(thrown);
      emit(failed(call, error, detail));
    }
  }

  const ours = (act: (connection: Connection) => void) => (connection: Connection) => {
    if (PROFILES.includes(connection.profile)) act(connection);
  };

  return {
    events,
    streams,
    commands: {
      'stack.connect': (connection) => {
        const { profile } = connection;
        if (profile === 'spp' || profile === 'l2cap') streams.connect(connection, profile);
        if (profile === 'hidDevice' || profile === 'hidHost') hid.connect(connection, profile);
      },
      'stack.disconnect': ours(({ id }) => connections.end(id, 'local')),
      'stack.check': ours(({ id }) => connections.check(id)),
      'stack.listen': ({ server, offer }) =>
        servers.listen(server, () =>
          offer.profile === 'spp' || offer.profile === 'l2cap'
            ? streams.listen(server, offer)
            : hid.listen(server, offer),
        ),
      'stack.unlisten': ({ server }) =>
        servers.unlisten(server, () => connections.endThoseOf(server)),
      'spp.discover': (call) =>
        void answer(call, () => streams.discover(call.address, closing.signal)),
      'hidHost.describe': (call) =>
        void answer(call, () => hid.describe(call.address, closing.signal)),
      'hidHost.setInfo': (call) => void answer(call, () => hid.setInfo(call.address, call.info)),
      'hid.send': (command) => hid.send(command),
    },
    async close() {
      events.complete();
      closing.abort();
      await servers.close();
      await connections.close();
    },
  };
}
