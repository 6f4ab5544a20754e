import { expect, test } from '@jest/globals';

import { INQUIRY_UNIT_MS } from '../../../../machines/bluetooth/gap/discovery.js';
import { encodeClassOfDevice } from '../../../../protocols/bluetooth/class-of-device.js';
import { SERVICES } from '../../../../protocols/bluetooth/uuids.js';
import { parked } from '../../../support/story.js';

const start = { type: 'gap.startDiscovery' };

function amongDevices() {
  const rig = parked();
  rig.phone.nearby.addHeadphones();
  const names = () => rig.events('gap.found').map(({ eir }) => eir.name);
  return { ...rig, names, isSearching: () => rig.bridge.latest('gap.discovery')?.searching };
}

test('a search finds each device with its class, signal and services, and ends on time', () => {
  const { send, clock, events, names, isSearching } = amongDevices();

  send({ ...start, length: 2 }, 2 * INQUIRY_UNIT_MS - 1);
  expect(isSearching()).toBe(true);
  clock.advance(1);

  expect(isSearching()).toBe(false);
  expect(names()).toEqual(['Simulated phone', 'Simulated headphones']);
  expect(events('gap.found')[1]).toMatchObject({
    classOfDevice: 0x200418,
    rssi: -67,
    eir: { uuids: [SERVICES.audioSink, SERVICES.remoteControl] },
  });
});

test('a search ends once it has enough responses', () => {
  const { send, names, isSearching } = amongDevices();

  send({ ...start, maxResponses: 1 });

  expect(names()).toHaveLength(1);
  expect(isSearching()).toBe(false);
});

test('a limited search finds only devices in limited discoverable mode', () => {
  const { phone, send, names } = amongDevices();
  const services = ['limitedDiscovery'];
  phone.nearby.addPhone({
    classOfDevice: encodeClassOfDevice({ major: 'phone', minor: 0, services }),
  });

  send({ ...start, limited: true });

  expect(names()).toEqual(['Second phone']);
});

test('a cancelled search finds no more', () => {
  const { send, names, isSearching } = amongDevices();

  send(start, 0);
  send({ type: 'gap.cancelDiscovery' });

  expect(names()).toEqual([]);
  expect(isSearching()).toBe(false);
});

test('wrong calls get their errors', () => {
  const { phone, outcomeOf } = amongDevices();

  expect(outcomeOf({ type: 'gap.cancelDiscovery' })).toBe('invalid-state');
  expect(outcomeOf({ ...start, length: 49 })).toBe('invalid-argument');
  outcomeOf(start);
  expect(outcomeOf(start)).toBe('busy');
  phone.stack.setRunning(false);
  expect(outcomeOf(start)).toBe('invalid-state');
});

test('a fresh start does not leave the adapter searching', () => {
  const { bridge, send, clock, events, isSearching } = amongDevices();
  send(start, 0);

  bridge.crash('discovery');
  clock.advance(10);
  bridge.crash('discovery');
  clock.advance(5_000);

  expect(events('stack.call').at(-1)?.call).toEqual({ type: 'gap.stopInquiry' });
  expect(isSearching()).toBe(false);
});
