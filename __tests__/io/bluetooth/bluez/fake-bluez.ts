// A stand-in for bluetoothd, for what the lab's emulated controllers and its BlueZ 5.66 cannot show.
import { BusConnection, variant } from '../../../../io/bluetooth/dbus/bus-connection.js';

export const ADDRESS = '00:11:22:33:44:55';
export const ADAPTER = '/org/bluez/hci0';
export const DEVICE = `${ADAPTER}/dev_00_11_22_33_44_55`;

const SIGNATURES = { string: 's', boolean: 'b', number: 'u', object: 'as' };
const asVariants = (properties) =>
  Object.fromEntries(
    Object.entries(properties).map(([name, value]) => [
      name,
      variant(SIGNATURES[typeof value], value),
    ]),
  );

export async function startFakeBluez(clock, busAddress: string) {
  const bus = new BusConnection(clock, busAddress);
  const objects = {
    [ADAPTER]: ['org.bluez.Adapter1', { Address: '00:00:00:00:00:01', Powered: true, UUIDs: [] }],
    [DEVICE]: [
      'org.bluez.Device1',
      { Address: ADDRESS, Class: 0x5a020c, Connected: true, Blocked: false, UUIDs: [] },
    ],
  };
  for (const [path, [name, values]] of Object.entries(objects)) {
    const types = Object.entries(values).map(([key, value]) => [key, SIGNATURES[typeof value]]);
    bus.client.exportInterface(values, path, { name, properties: Object.fromEntries(types) });
  }
  bus.client.exportObjectManager('/');
  let agent;
  bus.serve('/org/bluez', 'org.bluez.AgentManager1', {
    RegisterAgent: { handle: () => undefined },
    RequestDefaultAgent: { handle: () => undefined },
  });
  bus.client.connection.on('message', ({ member, sender, body }) => {
    if (member === 'RegisterAgent')
      agent = { service: sender, path: body[0], interface: 'org.bluez.Agent1' };
  });
  await bus.client.requestName('org.bluez', 0);

  return {
    bus,
    /** Each call of `Connect` or `ConnectProfile` fails with the next of these. Gives the calls. */
    failConnects(errors: Error[]) {
      const calls: string[] = [];
      const [name, device] = objects[DEVICE];
      bus.client.exportedObjects[DEVICE][name][0].methods = {
        Connect: ['', ''],
        ConnectProfile: ['s', ''],
      };
      const fail = (call: string) => {
        calls.push(call);
        return Promise.reject(errors.shift());
      };
      Object.assign(device, { Connect: () => fail('any bearer'), ConnectProfile: fail });
      return calls;
    },
    askAgent: (member: string, signature = '', ...body) =>
      bus.call(agent, member, { signature, body }),
    change(path: string, changes) {
      const [name, properties] = objects[path];
      Object.assign(properties, changes);
      bus.announceProperties(path, name, asVariants(changes));
    },
  };
}
