import { bluetoothSubsystem } from '../../actors/bluetooth/subsystem.js';
import type { Daemon } from '../daemon/daemon.js';

export function start(daemon: Daemon): Promise<void> {
  return daemon.phone === 'sim' ? startSimulated(daemon) : startBluez(daemon);
}

async function startBluez({ bridge, config, soundCard, onStop }: Daemon): Promise<void> {
  const [{ bluezSystem }, { bluezStack }, { bluealsaSpeaker }] = await Promise.all([
    import('../../io/bluetooth/bluez/system.js'),
    import('../../io/bluetooth/bluez/stack.js'),
    import('../../io/bluetooth/bluealsa-speaker.js'),
  ]);
  const system = bluezSystem(bridge.clock, { adapter: config.bluetooth.adapter });
  onStop(() => system.close());
  bridge.connect('bluetooth', bluezStack(system));
  bridge.connect('speaker', bluealsaSpeaker(bridge.clock, soundCard, config.bluetooth.alsa_device));
  bridge.add(bluetoothSubsystem(config));
}

async function startSimulated(daemon: Daemon): Promise<void> {
  const { simulatePhone } = await import('../../sim/bluetooth/simulation.js');
  // In a real car, nobody holds the simulated phone: it calls and plays by itself.
  const inRealCar = daemon.config.ibus.port !== undefined;
  const phone = simulatePhone(daemon, { eager: inRealCar });
  if (daemon.simulated) phone.nearby.addHeadphones();
  daemon.bridge.add(bluetoothSubsystem(daemon.config));
  if (inRealCar) phone.connect();
}
