import type { Subscription } from 'rxjs';

import { BluetoothFailure } from '../../../machines/bluetooth/outcome.js';
import type {
  AdapterCall,
  CallHandlers,
  StackEvent,
} from '../../../machines/bluetooth/stack-port.js';
import type { Address } from '../../../protocols/bluetooth/address.js';
import { parseUuid } from '../../../protocols/bluetooth/uuids.js';
import { variant } from '../dbus/bus-connection.js';
import type { MirroredObject } from '../dbus/object-mirror.js';
import type { Agent } from './agent.js';
import { unsupported } from './errors.js';
import { isBonded, numberOf, textOf, uuidsOf } from './properties.js';
import { RemoteDevice } from './remote-device.js';
import type { BluezSystem } from './system.js';

const PAIR_TIMEOUT_MS = 60_000;
const kernelsBusiness = unsupported('BlueZ leaves this to the kernel, and offers no call for it');

/** GAP, as far as BlueZ's D-Bus interface reaches. */
export function adapterCalls(
  system: BluezSystem,
  agent: Agent,
  emit: (event: StackEvent) => void,
): CallHandlers<Exclude<AdapterCall, { type: 'gap.report' }>> {
  let lastChange: Promise<unknown> = Promise.resolve();
  let pairable = false;
  let search: Subscription | undefined;

  function adapter(): MirroredObject {
    if (system.adapter) return system.adapter;
    throw new BluetoothFailure('invalid-state', system.problem ?? 'There is no adapter');
  }

  /** BlueZ refuses a change while the last one is under way. */
  function inTurn(change: () => Promise<unknown>): Promise<unknown> {
    return (lastChange = lastChange.then(change, change));
  }

  const set = (name: string, signature: string, value: unknown): Promise<void> =>
    system.bus.setProperty(adapter(), name, signature, value);
  const propertiesOf = (address: Address) => RemoteDevice.get(system, address).object.properties;

  /** A device has an RSSI only from when a search hears it until that search ends. */
  function reportSightings(seen: Set<Address>): void {
    for (const { address, object } of RemoteDevice.all(system)) {
      const { RSSI, Class, Name, TxPower } = object.properties;
      if (typeof RSSI !== 'number' || seen.has(address)) continue;
      seen.add(address);
      const eir = {
        name: textOf(Name) || undefined,
        uuids: uuidsOf(object.properties),
        txPowerDbm: numberOf(TxPower),
      };
      emit({
        type: 'stack.sighted',
        address,
        classOfDevice: numberOf(Class) ?? 0,
        rssi: RSSI,
        eir,
      });
    }
  }

  return {
    'gap.powerOn': () => inTurn(() => set('Powered', 'b', true)),
    'gap.setName': ({ name }) => inTurn(() => set('Alias', 's', name)),
    'gap.setScanMode': ({ connectable, discoverable }) =>
      inTurn(async () => {
        const hasConnectable = 'Connectable' in adapter().properties;
        if (discoverable === 'limited' || (!connectable && !hasConnectable)) {
          throw new BluetoothFailure('unsupported', 'This BlueZ does not offer that scan mode');
        }
        if (hasConnectable) await set('Connectable', 'b', connectable);
        if (discoverable === 'general') await set('DiscoverableTimeout', 'u', 0);
        await set('Discoverable', 'b', discoverable === 'general');
      }),
    'gap.setClass': unsupported('BlueZ takes the class from Class in /etc/bluetooth/main.conf'),
    'gap.setEir': unsupported('Linux makes the inquiry response from the name and the services'),
    'gap.setPageTimeout': unsupported('BlueZ takes it from PageTimeout in main.conf'),
    'gap.setPageScan': unsupported('BlueZ takes it from PageScanInterval in main.conf'),
    'gap.setBadChannels': kernelsBusiness,
    'gap.readRssi': kernelsBusiness,
    'gap.setSniff': kernelsBusiness,
    'gap.setAutoSniff': kernelsBusiness,
    'gap.switchRole': kernelsBusiness,

    'gap.inquire': ({ limited }) =>
      inTurn(async () => {
        if (limited) throw new BluetoothFailure('unsupported', 'BlueZ has no limited inquiry');
        const filter = { signature: 'a{sv}', body: [[['Transport', variant('s', 'bredr')]]] };
        const seen = new Set<Address>();
        search?.unsubscribe();
        search = system.changes.subscribe(() => reportSightings(seen));
        await system.bus.call(adapter(), 'SetDiscoveryFilter', filter);
        await system.bus.call(adapter(), 'StartDiscovery');
      }),
    'gap.stopInquiry': () =>
      inTurn(() => {
        search?.unsubscribe();
        return system.bus.call(adapter(), 'StopDiscovery');
      }),
    'gap.readName': ({ address }) => {
      const name = textOf(propertiesOf(address).Name);
      if (!name) throw new BluetoothFailure('not-found', `${address} has not told its name`);
      emit({ type: 'gap.name', address, name });
    },
    'gap.readServices': ({ address }) => {
      emit({ type: 'gap.services', address, uuids: uuidsOf(propertiesOf(address)) });
    },
    'gap.findService': ({ address, uuid }) => {
      if (uuidsOf(propertiesOf(address)).includes(parseUuid(uuid) ?? '')) return;
      throw new BluetoothFailure('not-found', `${address} has no service ${uuid}`);
    },

    'gap.setPairable': (call) =>
      inTurn(async () => {
        pairable = call.pairable;
        if (pairable) await set('PairableTimeout', 'u', 0);
        await set('Pairable', 'b', pairable);
      }),
    'gap.setCapability': ({ capability }) => {
      agent.capability = capability;
      return inTurn(async () => {
        await agent.register();
        await set('Pairable', 'b', pairable);
      });
    },
    'gap.authenticate': ({ address }) =>
      agent.lead(address, async () => {
        const { object } = RemoteDevice.get(system, address);
        if (isBonded(object.properties)) return;
        // Unless the adapter is pairable, Linux does not keep the key of its own pairing either.
        await inTurn(() => set('Pairable', 'b', true));
        try {
          await system.bus.call(object, 'Pair', { timeoutMs: PAIR_TIMEOUT_MS });
        } finally {
          await inTurn(() => set('Pairable', 'b', pairable));
        }
      }),
    'gap.cancelAuthentication': ({ address }) => {
      agent.answer(address, { accept: false });
      return system.bus.call(RemoteDevice.get(system, address).object, 'CancelPairing');
    },
    'gap.answer': ({ address, ...answer }) => agent.answer(address, answer),
    'bluetooth.forget': ({ address }) => {
      const body = [RemoteDevice.get(system, address).object.path];
      return system.bus.call(adapter(), 'RemoveDevice', { signature: 'o', body });
    },
  };
}
