import { expect, test } from '@jest/globals';
import { createActor } from 'xstate';

import { VirtualClock } from '../../../../actors/kernel/virtual-clock.js';
import { adapterMachine } from '../../../../machines/bluetooth/gap/adapter.js';
import { PHONE } from '../../../../sim/bluetooth/identities.js';
import { parked, playing } from '../../../support/story.js';

const { address } = PHONE;
const scanMode = (connectable, discoverable) => ({
  type: 'gap.setScanMode',
  connectable,
  discoverable,
});
const range = (length) => Array.from({ length }, (_, index) => index);

test('an adapter that stays off is tried again, and the remedy is named once', () => {
  const clock = new VirtualClock();
  const actor = createActor(adapterMachine, { clock, input: { name: 'BMW' } });
  const said: string[] = [];
  actor.on('stack.call', ({ call }) => said.push(call.type));
  actor.on('system.notice', ({ message }) => said.push(message));

  actor.start().send({ type: 'stack.adapter', adapter: { powered: false } });
  clock.advance(10_000);

  expect(said.slice(1)).toEqual([
    'gap.powerOn',
    expect.stringContaining('rfkill unblock'),
    'gap.powerOn',
    'gap.powerOn',
  ]);
});

test('a call without an adapter is refused', () => {
  const { phone, outcomeOf } = parked();
  phone.stack.setRunning(false);

  expect(outcomeOf({ type: 'gap.readName', address })).toBe('invalid-state');
});

test.each([
  { type: 'gap.setName', name: 'é'.repeat(125) },
  { type: 'gap.setName', name: 'a\0b' },
  { type: 'gap.setClass', classOfDevice: 2 ** 24, change: 'replace' },
  { type: 'gap.setEir', eir: { uuids: ['music'] } },
  { type: 'gap.setBadChannels', channels: range(60) },
  { type: 'gap.setBadChannels', channels: [79] },
  { type: 'gap.setPageTimeout', slots: 0 },
  { type: 'gap.setPageScan', intervalSlots: 0x13, windowSlots: 0x11 },
  { type: 'gap.setPageScan', intervalSlots: 0x20, windowSlots: 0x21 },
  { type: 'gap.readName', address: '../hci1' },
  { type: 'gap.findService', address, uuid: 'music' },
  {
    type: 'gap.setSniff',
    address,
    sniff: true,
    timing: { minInterval: 8, maxInterval: 4, attempt: 4, timeout: 1 },
  },
  { type: 'gap.setAutoSniff', address, idleSeconds: -1 },
])('$type with a wrong argument is refused', (call) => {
  expect(parked().outcomeOf(call)).toBe('invalid-argument');
});

test('a device that searches sees the name, the class and the response that were set', () => {
  const { phone, send, outcomeOf } = parked();

  send(scanMode(true, 'general'));
  send({ type: 'gap.setName', name: 'Touring' });
  send({ type: 'gap.setClass', classOfDevice: 0x400000, change: 'addServices' });
  send({ type: 'gap.setEir', eir: { txPowerDbm: -4, manufacturerData: [0xff, 0xff, 1] } });

  expect(phone.searchForCar()).toEqual({
    name: 'Touring',
    classOfDevice: 0x600420,
    txPowerDbm: -4,
    manufacturerData: [0xff, 0xff, 1],
  });
  expect(outcomeOf({ type: 'gap.setEir', eir: { url: 'x'.repeat(240) } })).toBe('too-large');
});

test('a car that is not connectable does not answer a page', () => {
  const { bridge, phone, send, clock } = parked();

  send(scanMode(false, 'no'));
  phone.connect();
  clock.advance(10_000);

  expect(bridge.latest('bluetooth.adapter')?.adapter?.connectable).toBe(false);
  expect(phone.isConnected).toBe(false);
});

test('a longer page scan interval makes a caller wait longer', () => {
  const { phone, send, clock } = parked();

  send({ type: 'gap.setPageScan', intervalSlots: 0x1000, windowSlots: 0x12 });
  phone.connect();
  clock.advance(1_000);
  expect(phone.isConnected).toBe(false);
  clock.advance(1_000);

  expect(phone.isConnected).toBe(true);
});

test('the page time-out decides when an absent device is given up', () => {
  const { phone, send } = parked();
  phone.leave();

  send({ type: 'gap.setPageTimeout', slots: 1_600 });

  expect(send({ type: 'connection.open', id: `link:${address}` }, 1_000)).toContainEqual(
    expect.objectContaining({ type: 'connection.closed', reason: 'unreachable' }),
  );
});

test('the signal is told as its distance from the best range', () => {
  const { phone, send, outcomeOf, clock } = parked();
  const headphones = phone.nearby.addHeadphones({ paired: true });
  const read = { type: 'gap.readRssi', address: headphones.address };
  expect(outcomeOf(read)).toBe('not-connected');

  headphones.connect();
  clock.advance(1_000);

  expect(send(read)).toContainEqual({ ...read, type: 'gap.rssi', delta: -7 });
});

test('roles are switched, but not in sniff mode', () => {
  const { phone, outcomeOf, events } = playing();
  const switchRole = { type: 'gap.switchRole', address, role: 'peripheral' };

  outcomeOf({ type: 'gap.setSniff', address, sniff: true });
  expect(outcomeOf(switchRole)).toBe('invalid-state');
  outcomeOf({ type: 'gap.setSniff', address, sniff: false });
  expect(outcomeOf(switchRole)).toBe('done');

  expect(events('gap.modeChanged').map(({ mode }) => mode)).toEqual(['sniff', 'active']);
  expect(phone.link?.carRole).toBe('peripheral');
});

test('a link sniffs once it is idle, and wakes for data', () => {
  const { phone, send } = playing();

  send({ type: 'gap.setAutoSniff', address, idleSeconds: 5 }, 6_000);
  expect(phone.link?.sniff).toBeUndefined();
  send({ type: 'music.pause' }, 6_000);
  expect(phone.link?.sniff).toMatchObject({ maxInterval: 800 });
  send({ type: 'music.play' });

  expect(phone.link?.sniff).toBeUndefined();
});

test('bad channels reach the link', () => {
  const { phone, send } = playing();

  send({ type: 'gap.setBadChannels', channels: range(59) });

  expect(phone.link?.badChannels).toHaveLength(59);
});

test('enabled profiles outlast a crash', () => {
  const { bridge, send, clock } = parked();
  send({ type: 'bluetooth.disable', profile: 'a2dpSource' });

  bridge.crash('adapter');
  clock.advance(100);

  expect(bridge.latest('bluetooth.adapter')).toMatchObject({ adapter: { powered: true } });
  expect(bridge.latest('bluetooth.adapter')?.profiles).not.toContain('a2dpSource');
});
