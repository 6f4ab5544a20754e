import { filter, firstValueFrom } from 'rxjs';

import { addStackMachines, Bluetooth } from '../../../actors/bluetooth/client/bluetooth.js';
import { connectProfiles } from '../../../actors/bluetooth/pipeline/profiles/connect.js';
import { createBridge } from '../../../actors/bridge.js';
import { parseConfig } from '../../../actors/parse-config.js';
import { BluetoothFailure } from '../../../machines/bluetooth/outcome.js';
import { realClock } from '../../kernel/real-clock.js';

/** The name and adapter for `openBluetooth`. */
export interface BluetoothOptions {
  /** What other devices call this one. */
  name: string;
  /** Such as `hci0`, or its address. The first one, if left out. */
  adapter?: string;
}

/**
 * Opens BlueZ, and resolves once its adapter is on. Only now is native code loaded.
 *
 * @example
 * const bluetooth = await openBluetooth({ name: 'Echo' });
 * await bluetooth.spp.init();
 * await bluetooth.spp.listen({ name: 'Echo' }, (socket) => socket.pipe(socket));
 */
export async function openBluetooth({ name, adapter }: BluetoothOptions): Promise<Bluetooth> {
  const config = parseConfig({ bluetooth: { name, adapter } });
  const [{ BluezSystem }, { bluezStack }, { BluezSockets }] = await Promise.all([
    import('../bluez/system.js'),
    import('../bluez/stack.js'),
    import('./bluez-sockets.js'),
  ]);
  const bridge = createBridge(realClock());
  const system = new BluezSystem(bridge.clock, { adapter });
  const stack = bluezStack(system);
  bridge.connect('bluetooth', stack);
  const port = connectProfiles(bridge, new BluezSockets(system), config);
  const bluetooth = new Bluetooth(bridge, { stack, port, release: () => system.close() });
  const decided = firstValueFrom(
    bluetooth.on('bluetooth.adapter').pipe(filter((fact) => !!(fact.adapter ?? fact.problem))),
  );
  addStackMachines(bridge, config);
  const { problem } = await decided;
  if (problem === undefined) return bluetooth;
  await bluetooth.close();
  throw new BluetoothFailure('invalid-state', problem);
}
