import * as machines from '../../../machines/bluetooth/profiles/catalogue.js';
import { HID_HOST_CALLS } from '../../../machines/bluetooth/profiles/hid-host.js';
import type { Service } from '../../../machines/bluetooth/profiles/service.js';
import { MEDIA_KEYS_DESCRIPTOR } from '../../../protocols/bluetooth/profiles/keys.js';
import type { Config } from '../../config.js';
import type { BridgeEvent } from '../../events.js';
import {
  type ActorDefinition,
  defineActor,
  defineFamily,
  type Subsystem,
} from '../../kernel/subsystem.js';
import { MAX_LINKED_DEVICES } from '../subsystem.js';

export const MAX_SERVERS = 32;

export const IBUS_SERVICE: Service = {
  server: 'ibus',
  title: 'The I-Bus serial port',
  offer: { profile: 'spp', name: 'I-Bus' },
};

const MEDIA_KEYS_SERVICE: Service = {
  server: 'hidDevice',
  title: "The wheel's HID device",
  offer: {
    profile: 'hidDevice',
    // With no cable, any paired device may be the host.
    app: {
      name: 'Steering wheel',
      subclass: 'remoteControl',
      descriptor: MEDIA_KEYS_DESCRIPTOR,
      virtualCable: false,
    },
  },
};

const REMOTE_SERVICE: Service = {
  server: 'hidHost',
  title: 'The video remote',
  offer: { profile: 'hidHost' },
};

/** The profiles themselves, and those of the bridge's uses for them that the config asks for. */
export function profilesSubsystem({ spp, hid }: Config): Subsystem<BridgeEvent> {
  const actors: ActorDefinition<BridgeEvent>[] = [
    defineFamily(
      'server',
      machines.bluetoothServerMachine,
      { key: 'server', startsOn: ['server.start', 'server.stop'], limit: MAX_SERVERS },
      {},
    ),
    defineActor('hidDevice', machines.hidDeviceMachine),
    defineFamily(
      'hidHost',
      machines.hidHostMachine,
      {
        key: 'address',
        startsOn: ['hidHost.connected', ...HID_HOST_CALLS],
        limit: MAX_LINKED_DEVICES,
      },
      {},
    ),
  ];
  const use = (actor: ActorDefinition<BridgeEvent>, service: Service): void => {
    actors.push(
      actor,
      defineActor(`${actor.id}Service`, machines.bluetoothServiceMachine, service),
    );
  };
  if (spp.ibus) use(defineActor('ibusTap', machines.ibusTapMachine), IBUS_SERVICE);
  if (hid.media_keys) use(defineActor('mediaKeys', machines.mediaKeysMachine), MEDIA_KEYS_SERVICE);
  if (hid.video_remote)
    use(defineActor('videoRemote', machines.videoRemoteMachine), REMOTE_SERVICE);
  return {
    name: 'profiles',
    actors,
    retained: [
      'hidDevice.changed',
      'ibusTap.readers',
      { type: 'server.changed', key: 'server' },
      { type: 'hidHost.described', key: 'address' },
      { type: 'hidHost.protocol', key: 'address' },
    ],
  };
}
