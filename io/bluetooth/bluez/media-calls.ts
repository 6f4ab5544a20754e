import { BluetoothFailure } from '../../../machines/bluetooth/outcome.js';
import type {
  CallHandlers,
  MediaCall,
  StackEvent,
} from '../../../machines/bluetooth/stack-port.js';
import type { Address } from '../../../protocols/bluetooth/address.js';
import { KEY_CODES, type PlayerSettings } from '../../../protocols/bluetooth/avrcp.js';
import type { MirroredObject } from '../dbus/object-mirror.js';
import { asFailure, unsupported } from './errors.js';
import { LocalPlayer } from './local-player.js';
import type { PcmStreams } from './pcm-streams.js';
import { SETTINGS } from './properties.js';
import { RemoteDevice } from './remote-device.js';
import type { BluezSystem } from './system.js';

const answersByItself = unsupported('BlueZ answers a controller by itself');

/** A2DP and AVRCP, as far as BlueZ and BlueALSA reach. */
export function mediaCalls(
  system: BluezSystem,
  pcm: PcmStreams,
  emit: (event: StackEvent) => void,
): CallHandlers<MediaCall> {
  const localPlayer = new LocalPlayer(system, emit);

  function playerOf(address: Address): MirroredObject {
    const { player } = RemoteDevice.get(system, address, 'avrcp');
    if (player) return player;
    throw new BluetoothFailure('not-found', 'The device has no player');
  }

  return {
    'a2dp.setCapabilities': unsupported('BlueALSA owns the codecs; see its --codec option'),
    'a2dpSink.setDelay': async ({ address, delay }) => {
      const transport = RemoteDevice.get(system, address, 'a2dpSink').transport('a2dpSink');
      try {
        if (transport) await system.bus.setProperty(transport, 'Delay', 'q', delay);
      } catch (error) {
        const detail = `BlueZ does not let the delay be set: ${asFailure(error).message}`;
        throw new BluetoothFailure('unsupported', detail);
      }
    },
    'a2dpSource.setFormat': ({ type, address, ...format }) => pcm.setFormat(address, format),
    'a2dpSource.start': ({ address }) => pcm.start(address),
    'a2dpSource.suspend': ({ address }) => pcm.suspend(address),

    'avrcp.passThrough': ({ address, key, action }) => {
      const player = playerOf(address);
      if (action === 'release') return system.bus.call(player, 'Release');
      const code = { signature: 'y', body: [KEY_CODES[key]] };
      return system.bus.call(player, action === 'tap' ? 'Press' : 'Hold', code);
    },
    'avrcp.setVolume': ({ address, volume }) => {
      const { volumeControl } = RemoteDevice.get(system, address, 'avrcp');
      if (volumeControl) return system.bus.setProperty(volumeControl, 'Volume', 'q', volume);
      throw new BluetoothFailure('not-implemented', 'The device has no absolute volume');
    },
    'avrcp.setSettings': async ({ address, settings }) => {
      const player = playerOf(address);
      for (const [setting, value] of Object.entries(settings) as [keyof PlayerSettings, string][]) {
        const [property, words] = SETTINGS[setting];
        if (!(property in player.properties)) {
          throw new BluetoothFailure('not-implemented', `The player has no ${setting} setting`);
        }
        await system.bus.setProperty(player, property, 's', Reflect.get(words, value));
      }
    },
    'avrcp.getCapabilities': unsupported("BlueZ keeps a device's list of notifications to itself"),

    'avrcpTarget.publish': ({ player }) => localPlayer.publish(player),
    'avrcpTarget.notify': answersByItself,
    'avrcpTarget.decline': answersByItself,
  };
}
