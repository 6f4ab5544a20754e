import { describe, expect, test } from '@jest/globals';

import { ActorSystem } from '../../../actors/kernel/actor-system.js';
import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import {
  NetworkDevice,
  QUEUE_STOP_MARK,
  QUEUE_WAKE_MARK,
} from '../../../actors/wifi/pipeline/device/network-device.js';
import { MAX_MULTICAST_ADDRESSES, WATCHDOG_MS } from '../../../machines/wifi/network-device.js';
import { BROADCAST } from '../../../protocols/wifi/address.js';
import { upTo } from '../../support/wifi-captures.js';

const OWN = 2;
const MULTICAST = 0x0100_5e00_0001;
const packet = (destination = OWN, first = 1) => ({
  destination,
  source: 4,
  type: 0x0800,
  payload: Buffer.of(first, 2),
});

function opened({ enables = true, resets = true } = {}) {
  const clock = new VirtualClock();
  const calls = [];
  const sent = [];
  const hardware = { room: Infinity };
  const adapter = {
    enable: () => calls.push('enable') && enables,
    reset: () => calls.push('reset') && resets,
    disable: () => calls.push('disable'),
    transmit: ({ payload }) => hardware.room > sent.length && sent.push(payload) > 0,
  };
  const device = new NetworkDevice(
    new ActorSystem(clock).spawner('wifi', (error) => calls.push(error)),
    { name: 'wlan', address: OWN },
    adapter,
  );
  device.command('device.open');
  return { clock, device, calls, sent, hardware };
}

describe('the life cycle', () => {
  test('a failed open is mended by a reset', () => {
    const { device, calls } = opened({ enables: false });

    expect(calls).toEqual(['enable', 'reset']);
    expect(device.state).toMatchObject({ up: { carrier: 'on', queue: 'running' } });
  });

  test('if the reset fails too it is detached, and opens only once attached again', () => {
    const { device, calls } = opened({ enables: false, resets: false });
    device.command('device.open');
    expect([device.state, calls.length]).toEqual(['detached', 2]);

    device.command('device.attach');
    expect(device.state).toBe('down');
  });

  test.each(['device.close', 'device.detach'])(
    '%s disables the adapter and drops the queue',
    (command) => {
      const { device, calls, hardware } = opened();
      hardware.room = 0;
      device.transmit(packet());
      device.command(command);

      expect(calls).toEqual(['enable', 'disable']);
      expect(device.receive(packet(), 0)).toBe('device-down');
      expect(device.countersOf(0)).toMatchObject({ txDropped: 1, rxDropped: 1 });
    },
  );

  test('without carrier nothing is sent; while blocked nothing moves at all', () => {
    const { device } = opened();
    device.command('carrier.lost');
    expect(device.transmit(packet())).toBe(false);
    device.command('carrier.found');
    device.command('device.block');
    expect([device.transmit(packet()), device.receive(packet(), 0), device.setFilter({})]).toEqual([
      false,
      'device-down',
      false,
    ]);

    device.command('device.unblock');
    expect(device.transmit(packet())).toBe(true);
  });
});

describe('the transmit queue', () => {
  test('pads a short packet with zeros, and counts its true length', () => {
    const { device, sent } = opened();
    device.transmit(packet());

    expect(sent).toEqual([Buffer.concat([Buffer.of(1, 2)], 46)]);
    expect(device.countersOf(0)).toMatchObject({ txPackets: 1, txBytes: 16 });
  });

  test('stops at the high mark, wakes below the low one, and keeps the order', () => {
    const { device, sent, hardware } = opened();
    let wakes = 0;
    device.onWake = () => wakes++;
    hardware.room = 0;
    const taken = upTo(QUEUE_STOP_MARK + 1).filter((number) =>
      device.transmit(packet(OWN, number)),
    );
    expect(taken).toEqual(upTo(QUEUE_STOP_MARK));

    hardware.room = QUEUE_STOP_MARK - QUEUE_WAKE_MARK;
    device.resume();
    expect(wakes).toBe(0);
    hardware.room++;
    device.resume();
    expect(wakes).toBe(1);
    expect(sent.map(([number]) => number)).toEqual(upTo(hardware.room));
  });

  test('the watchdog charges a stuck queue to the port at its head', () => {
    const { clock, device, hardware } = opened();
    hardware.room = 0;
    while (device.transmit(packet(), { port: 3 }));
    clock.advance(2 * WATCHDOG_MS);

    expect([device.countersOf(3).txErrors, device.countersOf(0).txErrors]).toEqual([2, 0]);
  });
});

test.each([
  [{}, [OWN, BROADCAST]],
  [{ list: [MULTICAST] }, [OWN, BROADCAST, MULTICAST]],
  [{ allMulticast: true }, [OWN, BROADCAST, MULTICAST, MULTICAST - 1]],
  [
    { list: upTo(MAX_MULTICAST_ADDRESSES + 1).map((index) => MULTICAST + index) },
    [OWN, BROADCAST, MULTICAST, MULTICAST - 1],
  ],
  [{ promiscuous: true }, [OWN, BROADCAST, MULTICAST, MULTICAST - 1, 8]],
])('filter %# passes just its addresses', (filter, wanted) => {
  const { device } = opened();
  device.setFilter(filter);

  expect(
    [OWN, BROADCAST, MULTICAST, MULTICAST - 1, 8].filter((to) => !device.receive(packet(to), 0)),
  ).toEqual(wanted);
});

test('six WDS peers get a port and counters of their own', () => {
  const { device } = opened();
  const ports = [10, 12, 14, 16, 18, 20, 22, 12].map((peer) => device.wdsPortOf(peer));
  for (const port of ports) device.receive(packet(8), port);

  expect(ports).toEqual([1, 2, 3, 4, 5, 6, 0, 2]);
  expect(upTo(3).map((port) => device.countersOf(port).rxPackets)).toEqual([0, 1, 2]);
  expect([device.wdsPeerOf(2), device.counters.refusedWdsPeers]).toEqual([12, 1]);
});
