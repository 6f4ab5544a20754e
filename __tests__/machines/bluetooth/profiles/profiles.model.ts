import { expect } from '@jest/globals';

import * as machines from '../../../../machines/bluetooth/profiles/catalogue.js';
import { mediaKeyReport } from '../../../../protocols/bluetooth/profiles/keys.js';
import { Address } from '../../../../protocols/ibus/address.js';
import { A, adapter, B, devices, noAdapter, phone } from '../samples.js';

const offer = { profile: 'spp', name: 'Port' };
const changed = (state, server = 'one', what = offer) => ({
  type: 'server.changed',
  server,
  state,
  offer: what,
});
const wheel = (button, action) => ({ type: 'ibus.wheelButton', dst: Address.RAD, button, action });
const input = (...pressed) => ({ type: 'hidHost.input', address: A, pressed });

export const models = [
  {
    machine: machines.bluetoothServerMachine,
    inputs: [{ server: 'one' }],
    events: [
      ...[adapter(), adapter([]), noAdapter],
      { type: 'server.start', offer },
      { type: 'server.start', offer: { ...offer, channel: 31 } },
      { type: 'server.stop' },
      { type: 'stack.listening', channel: 3 },
      { type: 'stack.listenFailed', error: 'busy', detail: 'In use' },
      { type: 'stack.unlistened' },
      ...['listening', 'waiting', 'stopping'].map((state) => changed(state)),
    ],
    rests: ['stopped', 'started.listening', 'started.waiting'],
    check({ before, event, after, sent }) {
      expect(sent('server.closed')).toHaveLength(after.matches('closed') ? 1 : 0);
      if (event.type === 'server.start' && !before.context.usable.includes('spp')) {
        expect(sent('stack.listen')).toEqual([]);
      }
      if (before.matches({ started: 'listening' }) && !after.matches({ started: 'listening' })) {
        expect(sent('stack.unlisten')).toHaveLength(1);
      }
    },
  },
  {
    machine: machines.bluetoothServiceMachine,
    inputs: [{ server: 'one', title: 'The port', offer }],
    events: [
      ...[adapter(), adapter([]), noAdapter, changed('listening'), changed('listening', 'other')],
      { type: 'server.closed', server: 'one', error: 'busy', detail: 'In use' },
    ],
    rests: ['waiting', 'offering'],
    check({ before, event, after, sent }) {
      const hasBegun = !before.matches('offering') && after.matches('offering');
      expect(sent('server.start')).toHaveLength(hasBegun ? 1 : 0);
      if (hasBegun) expect(after.context.enabled).toBe(true);
      if (event.type === 'server.closed' && before.context.problem)
        expect(sent('system.notice')).toEqual([]);
    },
  },
  {
    machine: machines.ibusTapMachine,
    events: [
      ...[[], [A], [A, B]].map((addresses) => ({ type: 'ibusTap.readers', addresses })),
      { type: 'ibusTap.refused' },
      { type: 'ibusTap.dropped', frames: 2 },
    ],
    rests: ['unread', 'read'],
    check({ before, event, after }) {
      expect(after.matches('read')).toBe(after.context.readers.length > 0);
      const dropped = after.context.counters.droppedFrames - before.context.counters.droppedFrames;
      expect(dropped).toBe(event.frames ?? 0);
    },
  },
  {
    machine: machines.mediaKeysMachine,
    events: [
      ...['press', 'hold', 'release'].map((action) => wheel('next', action)),
      ...[A, undefined].map((host) => ({ type: 'hidDevice.changed', host })),
      phone(A),
      { type: 'car.changer', selected: true },
      { type: 'car.sound', owner: 'call' },
      { type: 'menu.browsing', active: true },
      { type: 'hidDevice.request' },
    ],
    rests: ['up'],
    check({ before, after, sent }) {
      const last = sent('hidDevice.sendReport').at(-1);
      expect(after.context.down !== undefined).toBe(after.matches('winding'));
      if (!after.matches('winding') && (last || before.matches('winding'))) {
        expect(last.data).toEqual(mediaKeyReport());
      }
    },
  },
  {
    machine: machines.videoRemoteMachine,
    events: [
      ...[devices('input', A), devices('input', A, B), devices('phone', A)],
      ...[changed('listening', 'hidHost', { profile: 'hidHost' }), changed('listening')],
      ...[input(0xc00cd), input(0x70004)],
    ],
    rests: ['starting', 'ready'],
    check({ before, event, after, sent }) {
      expect(sent('video.key')).toHaveLength(event.pressed?.[0] === 0xc00cd ? 1 : 0);
      const fresh = after.context.called.filter(
        (address) => !before.context.called.includes(address),
      );
      expect(sent('connection.open').map(({ id }) => id)).toEqual(
        fresh.map((address) => `hidHost:${address}`),
      );
    },
  },
];
