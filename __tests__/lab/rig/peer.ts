// The other device, played by hci1: a phone or headphones, by the profiles of its BlueALSA.
import assert from 'node:assert/strict';
import { Socket } from 'node:net';

import { variant } from '../../../io/bluetooth/dbus/bus-connection.js';
import { SocketStream } from '../../../io/bluetooth/dbus/socket-stream.js';
import { CAR_ADDRESS, eventually, peerSide } from './services.js';

const AGENT = '/lab/agent';
const AGENTS = { service: 'org.bluez', path: '/org/bluez', interface: 'org.bluez.AgentManager1' };

const car = () => peerSide.device(CAR_ADDRESS);
const set = (name: string, value: boolean) =>
  peerSide.bus.setProperty(peerSide.adapter!, name, 'b', value);

export const peer = {
  /** The car as this device sees it. */
  get car() {
    return car()?.properties ?? {};
  },

  /** An object of BlueZ below the car's, such as `org.bluez.MediaTransport1`. */
  carObject: (name: string) => peerSide.bluez.find(name, car()?.path ?? '/none')[0],

  /**
   * Agrees to whatever it is asked. BlueZ asks it about the pairings that it begins, and asks the
   * default agent about all else, on either adapter.
   */
  async registerAgent({ asDefault = false } = {}) {
    const { bus } = peerSide;
    const agrees = { handle: () => undefined };
    const questions = ['RequestConfirmation', 'RequestAuthorization', 'AuthorizeService', 'Cancel'];
    bus.serve(
      AGENT,
      'org.bluez.Agent1',
      Object.fromEntries(questions.map((name) => [name, agrees])),
    );
    await bus
      .call(AGENTS, 'UnregisterAgent', { signature: 'o', body: [AGENT] })
      .catch(() => undefined);
    await bus.call(AGENTS, 'RegisterAgent', { signature: 'os', body: [AGENT, 'DisplayYesNo'] });
    if (asDefault) await bus.call(AGENTS, 'RequestDefaultAgent', { signature: 'o', body: [AGENT] });
  },

  async becomeVisible() {
    await eventually(() => set('Pairable', true));
    await eventually(() => set('Discoverable', true));
  },

  async findCar() {
    const { bus, adapter } = peerSide;
    await eventually(() => bus.call(adapter!, 'StartDiscovery'));
    await eventually(() => assert.ok(car(), 'the car is not found'));
    await bus.call(adapter!, 'StopDiscovery');
  },

  /** Rejects if the car refuses. The car is trusted, so that no agent is asked about its profiles. */
  async pair() {
    if (!car()) await peer.findCar();
    await eventually(() => set('Pairable', true));
    await peer.trustCar();
    await eventually(() => assert.ok(!peer.car.Connected));
    await peerSide.bus.call(car()!, 'Pair', { timeoutMs: 120_000 });
  },

  trustCar: () => eventually(() => peerSide.bus.setProperty(car()!, 'Trusted', 'b', true)),
  connect: () => peerSide.bus.call(car()!, 'Connect'),
  disconnect: () => peerSide.bus.call(car()!, 'Disconnect'),

  forgetCar: () =>
    peerSide.bus.call(peerSide.adapter!, 'RemoveDevice', { signature: 'o', body: [car()!.path] }),

  /** Raw samples: a phone writes them, and headphones read them. */
  async openSound() {
    const [pcm, [data, commands]] = await eventually(async () => {
      const found = peerSide
        .audioObjects(car()!, 'org.bluealsa.PCM1')
        .find(({ properties }) => String(properties.Transport).startsWith('A2DP'));
      return [found!, await peerSide.bus.callForDescriptors(found!, 'Open')] as const;
    });
    const writable = pcm.properties.Mode === 'sink';
    const control = new SocketStream(commands!, { packets: true }).on('error', () => undefined);
    return new Socket({ fd: data, writable, readable: !writable })
      .on('error', () => undefined)
      .once('close', () => control.destroy());
  },

  /** A music app with two songs, for BlueZ's AVRCP target to stand in front of. */
  async startPlayer() {
    const [path, name] = ['/lab/player', 'org.mpris.MediaPlayer2.Player'];
    const { bus, bluez, adapter } = peerSide;
    const player = { trackNumber: 1, status: 'Paused', shuffle: false };
    const metadata = () =>
      variant('a{sv}', [
        ['xesam:title', variant('s', ['Lab Song', 'Jóga'][(player.trackNumber - 1) % 2])],
        ['xesam:artist', variant('as', ['The Lab'])],
        ['xesam:trackNumber', variant('i', player.trackNumber)],
        ['mpris:length', variant('x', 200_000_000)],
      ]);
    const become = (status: string) => ({
      handle() {
        player.status = status;
        bus.announceProperties(path, name, { PlaybackStatus: variant('s', status) });
      },
    });
    const skip = (steps: number) => ({
      handle() {
        player.trackNumber += steps;
        bus.announceProperties(path, name, { Metadata: metadata() });
      },
    });
    bus.serve(path, name, {
      Play: become('Playing'),
      Pause: become('Paused'),
      Next: skip(1),
      Previous: skip(-1),
    });
    bus.client.connection.on('message', (message) => {
      if (message.path !== path || message.member !== 'Set' || message.body![1] !== 'Shuffle')
        return;
      player.shuffle = message.body![2] as boolean;
      bus.announceProperties(path, name, { Shuffle: variant('b', player.shuffle) });
    });
    const abilities = ['CanPlay', 'CanPause', 'CanGoNext', 'CanGoPrevious', 'CanControl'];
    const properties = [
      ['PlaybackStatus', variant('s', player.status)],
      ['Metadata', metadata()],
      ['Shuffle', variant('b', false)],
      ['LoopStatus', variant('s', 'None')],
      ...abilities.map((ability) => [ability, variant('b', true)]),
    ];
    const media = bluez.get(adapter!.path, 'org.bluez.Media1')!;
    await bus.call(media, 'RegisterPlayer', { signature: 'oa{sv}', body: [path, properties] });
    return player;
  },
};
