import { a2dpSinkMachine } from '../../machines/bluetooth/a2dp/sink.js';
import { a2dpSourceMachine } from '../../machines/bluetooth/a2dp/source.js';
import { speakerMachine } from '../../machines/bluetooth/a2dp/speaker.js';
import {
  avrcpControllerMachine,
  CONTROLLER_COMMANDS,
} from '../../machines/bluetooth/avrcp/controller.js';
import { avrcpTargetMachine } from '../../machines/bluetooth/avrcp/target.js';
import { connectionMachine } from '../../machines/bluetooth/connection/connection.js';
import type { BluetoothEvent } from '../../machines/bluetooth/events.js';
import { adapterMachine } from '../../machines/bluetooth/gap/adapter.js';
import { discoveryMachine } from '../../machines/bluetooth/gap/discovery.js';
import { pairingWindowMachine } from '../../machines/bluetooth/gap/pairing-window.js';
import { pairingMachine } from '../../machines/bluetooth/gap/pairing.js';
import { headphonesMachine } from '../../machines/bluetooth/headphones.js';
import { nowPlayingMachine } from '../../machines/bluetooth/now-playing.js';
import { phonesMachine } from '../../machines/bluetooth/phones.js';
import type { Config } from '../config.js';
import type { BridgeEvent } from '../events.js';
import { defineActor, defineFamily, type Subsystem } from '../kernel/subsystem.js';

export const MAX_CONNECTIONS = 64;
/** A piconet has seven active members besides its central. */
export const MAX_LINKED_DEVICES = 7;

/** A command starts an actor too, which refuses it if the device is not connected. */
function perDevice(...startsOn: BluetoothEvent['type'][]) {
  return { key: 'address', startsOn, limit: MAX_LINKED_DEVICES } as const;
}

export function bluetoothSubsystem({ bluetooth }: Config): Subsystem<BridgeEvent> {
  return {
    name: 'bluetooth',
    actors: [
      defineActor('adapter', adapterMachine, { name: bluetooth.name }),
      defineActor('discovery', discoveryMachine),
      defineActor('pairingWindow', pairingWindowMachine),
      defineActor('pairing', pairingMachine),
      defineActor('phones', phonesMachine),
      defineActor('nowPlaying', nowPlayingMachine),
      defineActor('speaker', speakerMachine),
      defineActor('headphones', headphonesMachine),
      defineActor('avrcpTarget', avrcpTargetMachine),
      defineFamily(
        'connection',
        connectionMachine,
        {
          key: 'id',
          startsOn: ['connection.open', 'connection.close', 'stack.up'],
          limit: MAX_CONNECTIONS,
        },
        {},
      ),
      defineFamily(
        'a2dpSink',
        a2dpSinkMachine,
        perDevice('a2dpSink.connected', 'a2dpSink.setDelay', 'a2dpSink.getDelay'),
        {},
      ),
      defineFamily(
        'a2dpSource',
        a2dpSourceMachine,
        perDevice(
          'a2dpSource.connected',
          'a2dpSource.start',
          'a2dpSource.suspend',
          'a2dpSource.setFormat',
        ),
        {},
      ),
      defineFamily(
        'avrcp',
        avrcpControllerMachine,
        perDevice('avrcp.connected', ...CONTROLLER_COMMANDS),
        {},
      ),
    ],
    retained: [
      'bluetooth.adapter',
      'bluetooth.devices',
      'bluetooth.phone',
      'gap.discovery',
      'pairing.window',
      'pairing.progress',
      'pairing.setPolicy',
      'avrcpTarget.changed',
      'music.status',
      'music.track',
      'music.position',
      'music.volume',
      'music.modes',
      'video.audioDevice',
      'speaker.silence',
      { type: 'connection.changed', key: 'id' },
    ],
  };
}
