import type { StackEvent } from '../../../machines/bluetooth/stack-port.js';
import { changedFields, type Key, type Player } from '../../../protocols/bluetooth/avrcp.js';
import { type Method, variant } from '../dbus/bus-connection.js';
import { RemoteDevice } from './remote-device.js';
import type { BluezSystem } from './system.js';

const PATH = '/org/dashbridge/player';
const MPRIS_PLAYER = 'org.mpris.MediaPlayer2.Player';
/** BlueZ passes these keys to a player. It gives the others to the kernel, as a keyboard's. */
const KEYS: Record<string, Key> = {
  Play: 'play',
  Pause: 'pause',
  Stop: 'stop',
  Next: 'next',
  Previous: 'previous',
};
const ABILITIES = ['CanPlay', 'CanPause', 'CanGoNext', 'CanGoPrevious', 'CanControl'];

/** The MPRIS properties behind some fields of a player. BlueZ takes any `Metadata` for a new track. */
function mprisProperties(player: Player, fields: readonly (keyof Player)[]) {
  const { status, track, position } = player;
  const metadata = {
    'xesam:title': variant('s', track.title),
    'xesam:artist': variant('as', [track.artist]),
    'xesam:album': variant('s', track.album),
    'xesam:trackNumber': variant('i', track.number ?? 0),
    'mpris:length': variant('x', (track.durationMs ?? 0) * 1_000),
  };
  const playback = status === 'paused' ? 'Paused' : status === 'stopped' ? 'Stopped' : 'Playing';
  return {
    ...(fields.includes('track') && { Metadata: variant('a{sv}', Object.entries(metadata)) }),
    ...(fields.includes('status') && { PlaybackStatus: variant('s', playback) }),
    ...(fields.includes('position') && { Position: variant('x', Math.round(position * 1_000)) }),
  };
}

/** The car's own player, as an MPRIS object. BlueZ answers registrations for it by itself. */
export class LocalPlayer {
  #published: { player: Player; to: string } | undefined;

  constructor(
    private readonly system: BluezSystem,
    private readonly emit: (event: StackEvent) => void,
  ) {}

  /** It is registered at first use: until then, phones have no reason to hear of it. */
  async publish(player: Player): Promise<void> {
    const { bus, bluez, adapter } = this.system;
    const media = bluez.get(adapter?.path ?? '', 'org.bluez.Media1');
    if (!media) return;
    const before = this.#published;
    this.#published = { player, to: `${bluez.owner ?? ''} ${media.path}` };
    if (before?.to === this.#published.to) {
      const changed = mprisProperties(player, changedFields(before.player, player));
      return bus.announceProperties(PATH, MPRIS_PLAYER, changed);
    }
    const methods = Object.entries(KEYS).map(([name, key]): [string, Method] => [
      name,
      { handle: () => this.#pressed(key) },
    ]);
    bus.serve(PATH, MPRIS_PLAYER, Object.fromEntries(methods));
    const properties = [
      ...Object.entries(mprisProperties(player, ['track', 'status', 'position'])),
      ...ABILITIES.map((ability) => [ability, variant('b', true)]),
    ];
    await bus.call(media, 'RegisterPlayer', { signature: 'oa{sv}', body: [PATH, properties] });
  }

  /** BlueZ does not say who pressed it. Headphones are the likeliest. */
  #pressed(key: Key): void {
    const controllers = RemoteDevice.all(this.system).filter((device) => device.isUp('avrcp'));
    const { address } =
      controllers.find((device) => device.isUp('a2dpSource')) ?? controllers[0] ?? {};
    if (address) this.emit({ type: 'stack.key', address, key, action: 'tap' });
  }
}
