import { expect } from '@jest/globals';

import * as module from '../../../machines/module/catalogue.js';
import { MAX_WAITING_PACKETS } from '../../../machines/module/socket.js';

const callsIn = (sent) => sent('module.request').map(({ request }) => request.call);
const namesIn = (sent) => callsIn(sent).map(({ name }) => name);
const RESTARTED = { type: 'module.restarted' };
const DATA = Uint8Array.of(1, 2, 3);
const packet = (index) => ({ type: 'module.dataWaiting', socket: 1, peer: 2, index, length: 3 });

export const models = [
  {
    machine: module.moduleSleepMachine,
    events: [
      ...[true, false].map((asleep) => ({ type: 'module.sleep.wanted', asleep })),
      ...[RESTARTED, { type: 'module.woke' }],
    ],
    rests: ['awake', 'asleep'],
    check({ before, event, after, sent }) {
      const isDue = before.matches('disturbed') && event.type.startsWith('xstate.after');
      expect(namesIn(sent)).toEqual(isDue ? ['enterSleep'] : []);
      expect(after.matches('awake')).toBe(
        'asleep' in event ? !event.asleep : before.matches('awake'),
      );
    },
  },
  {
    machine: module.moduleSocketMachine,
    inputs: [true, false].map((fetchesData) => ({ socket: 1, fetchesData })),
    events: ({ context: { waiting } }) => [
      ...['server', 'udp'].map((kind) => ({ type: 'module.socketOpened', kind, port: 80 })),
      { type: 'module.socket.addressed', to: { address: '127.0.0.1', port: 53 } },
      packet((waiting.at(-1)?.index ?? 0) + 1),
      ...[DATA, undefined].map((data) => ({ type: 'module.socket.fetched', data })),
      ...[RESTARTED, { type: 'module.socket.closed' }, { type: 'module.portLost', reason: '' }],
    ],
    leads: [Array.from({ length: MAX_WAITING_PACKETS }, (_, index) => packet(index))],
    rests: ['open.idle'],
    check({ before, event, after, sent }) {
      const [was, is] = [before.context, after.context];
      const received = sent('module.socket.received');
      expect(is.waiting.length).toBeLessThanOrEqual(MAX_WAITING_PACKETS);
      if (after.matches('open.idle')) expect(is.waiting).toEqual([]);

      // The oldest packet is fetched, once, and only if the user leaves that to the socket.
      const isNext = is.fetchesData && is.waiting[0] && is.waiting[0] !== was.waiting[0];
      expect(callsIn(sent).map(({ index }) => index)).toEqual(isNext ? [is.waiting[0].index] : []);
      expect(received.map(({ data }) => data)).toEqual(
        before.matches('open.fetching') && event.data ? [DATA] : [],
      );

      // Each packet is waiting, received, or counted as missed.
      if (event.type === 'module.socketOpened') return;
      const canFetch = was.fetchesData && (was.kind !== 'udp' || was.partner !== undefined);
      const accounted = ({ waiting, counters }) => waiting.length + counters.missedPackets;
      expect(accounted(is) + received.length - accounted(was)).toBe(
        Number(canFetch && event.type === 'module.dataWaiting'),
      );
    },
  },
  {
    machine: module.moduleFirmwareMachine,
    events: [
      { type: 'module.firmware.started', size: 2048 },
      { type: 'module.firmware.progressed', sent: 1024 },
      { type: 'module.firmware.failed' },
      ...[true, false].map((installed) => ({ type: 'module.firmware.stopped', installed })),
      ...[RESTARTED, { type: 'module.link', state: 'ready' }],
    ],
    rests: ['idle'],
    check({ before, event, after, sent }) {
      const hasBrokenOff =
        before.matches('transferring') &&
        (event.type === 'module.firmware.failed' || event.type.startsWith('xstate.after'));
      expect(namesIn(sent).includes('stopOta')).toBe(hasBrokenOff);
      expect(namesIn(sent).includes('RST')).toBe(event.installed === true);
      if (event.type === 'module.firmware.started')
        expect(after.context).toEqual({ size: 2048, sent: 0 });
    },
  },
];
