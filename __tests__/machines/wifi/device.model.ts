import { expect } from '@jest/globals';

import * as wifi from '../../../machines/wifi/catalogue.js';
import { MAX_MULTICAST_ADDRESSES } from '../../../machines/wifi/network-device.js';

const filter = (more) => ({
  type: 'filter.set',
  promiscuous: false,
  allMulticast: false,
  listLength: MAX_MULTICAST_ADDRESSES,
  ...more,
});
const FILTERS = new Map([
  [filter({}), 'list'],
  [filter({ listLength: MAX_MULTICAST_ADDRESSES + 1 }), 'allMulticast'],
  [filter({ allMulticast: true }), 'allMulticast'],
  [filter({ promiscuous: true, allMulticast: true }), 'promiscuous'],
]);

export const models = [
  {
    machine: wifi.networkDeviceMachine,
    events: [
      ...[
        ...['device.open', 'device.close', 'device.detach', 'device.attach'],
        ...['device.block', 'device.unblock', 'adapter.ready', 'adapter.failed'],
        ...['carrier.found', 'carrier.lost', 'queue.filled', 'queue.drained'],
      ].map((type) => ({ type })),
      ...FILTERS.keys(),
    ],
    rests: ['down', 'detached', 'up.carrier', 'up.access', 'up.filter', 'up.queue.running'],
    check({ before, event, after, sent }) {
      const [wasUp, isUp] = [before, after].map((snapshot) => snapshot.matches('up'));
      if (isUp && !wasUp) expect(event.type).toBe('adapter.ready');
      if (wasUp) expect(sent('adapter.disable').length).toBe(Number(!isUp));
      if (sent('adapter.reset').length > 0) expect(before.value).toEqual({ opening: 'enabling' });
      if (before.matches('detached') && event.type !== 'device.attach')
        expect(after.value).toBe('detached');
      expect(sent('queue.woken').length).toBe(
        Number(before.matches('up.queue.stopped') && after.matches('up.queue.running')),
      );
      if (FILTERS.has(event) && wasUp) {
        const isBlocked = before.matches('up.access.blocked');
        expect(after.value.up.filter).toBe(isBlocked ? before.value.up.filter : FILTERS.get(event));
      }
    },
  },
  {
    machine: wifi.receiveViewMachine,
    events: [
      {
        type: 'view.updated',
        view: { frames: 3, delivered: 2, dropped: { replay: 1 }, steps: [], plots: [] },
      },
      {
        type: 'view.updated',
        view: { frames: 1, delivered: 1, dropped: {}, steps: [], plots: [] },
      },
    ],
    rests: ['showing'],
    check({ event, after }) {
      expect(after.context).toEqual(event.view);
    },
  },
];
