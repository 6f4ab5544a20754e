import { addStackMachines, Bluetooth } from '../../../actors/bluetooth/client/bluetooth.js';
import { connectProfiles } from '../../../actors/bluetooth/pipeline/profiles/connect.js';
import { type Bridge, createBridge } from '../../../actors/bridge.js';
import { ActorSystem } from '../../../actors/kernel/actor-system.js';
import type { Clock } from '../../../actors/kernel/clock.js';
import { parseConfig } from '../../../actors/parse-config.js';
import type { Address } from '../../../protocols/bluetooth/address.js';
import { encodeClassOfDevice } from '../../../protocols/bluetooth/class-of-device.js';
import { SERVICES } from '../../../protocols/bluetooth/uuids.js';
import type { Stage } from '../../stage.js';
import { HEADPHONES, type Identity } from '../identities.js';
import { type SimulatedPhone, simulatePhone } from '../simulation.js';
import { Air, CAR_ADDRESS } from './air.js';
import { ProfilePeer } from './peer.js';

const REMOTE: Identity = {
  ...HEADPHONES,
  address: '02:00:00:00:00:04',
  name: 'Simulated remote',
  classOfDevice: encodeClassOfDevice({ major: 'peripheral', minor: 0x13, services: [] }),
  uuids: [SERVICES.humanInterface],
  profiles: [],
};

/** Connects the ports of SPP, L2CAP and HID to the simulated air around a phone. */
export function simulateProfiles(stage: Stage & { bridge: Bridge }, phone: SimulatedPhone) {
  const { world, bridge, config } = stage;
  const air = new Air(world);
  const port = connectProfiles(bridge, air.socketsOf(CAR_ADDRESS), config);
  const peer = ({ address }: { address: Address }): ProfilePeer =>
    new ProfilePeer({ sockets: air.socketsOf(address), clock: world.clock, car: CAR_ADDRESS });

  return {
    /** The car's side. */
    bluetooth: new Bluetooth(bridge, { stack: phone.stack, port, release: () => world.stop() }),
    /** The side of any simulated device. */
    peer,
    /** A remote control in range: its radio, and its keys. */
    async addRemote({ paired = true, address = REMOTE.address } = {}) {
      const device = phone.nearby.addDevice(`remote ${address}`, { ...REMOTE, address }, paired);
      return { device, remote: await peer(device).actAsRemote() };
    },
    /** The sockets and listeners that are open, on all sides. */
    openHandles: (): number => air.openHandles,
  };
}

/**
 * What `openBluetooth` gives, on a simulated stack with a paired phone in range.
 *
 * @example
 * const { bluetooth, phone } = simulatedBluetooth(clock);
 * bluetooth.on('a2dpSink.connected', ({ address }) => console.log(address));
 * phone.connect();
 */
export function simulatedBluetooth(clock: Clock) {
  const bridge = createBridge(clock);
  const stage = { config: parseConfig({}), world: new ActorSystem(clock), bridge, seed: 1 };
  const phone = simulatePhone(stage);
  const profiles = simulateProfiles(stage, phone);
  addStackMachines(bridge, stage.config);
  return { ...profiles, phone };
}

/** The car's `bluetooth`, and the simulated devices in its range. */
export type SimulatedBluetooth = ReturnType<typeof simulatedBluetooth>;
