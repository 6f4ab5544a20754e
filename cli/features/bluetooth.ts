import { bluetoothSubsystem } from '../../actors/bluetooth/subsystem.js';
import type { Daemon } from '../daemon/daemon.js';

export async function start(daemon: Daemon): Promise<void> {
  if (daemon.phone === 'sim') await startSimulated(daemon);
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
