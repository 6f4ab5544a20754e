import { expect } from '@jest/globals';

import { CONTROLLER_COMMANDS } from '../../../../machines/bluetooth/avrcp/controller.js';
import * as bluetooth from '../../../../machines/bluetooth/catalogue.js';
import { A, callsOf, closed, failure, player, up } from '../samples.js';

const STATUSES = ['stopped', 'playing', 'paused', 'forwardSeek', 'reverseSeek', 'error'];
const commands = CONTROLLER_COMMANDS.map((type) => ({
  type,
  attributes: [],
  notification: 'status',
}));

export const models = [
  {
    machine: bluetooth.avrcpControllerMachine,
    inputs: [{ address: A }],
    events: ({ context }) => [
      ...[up('avrcp'), closed('avrcp'), failure('avrcp.passThrough')],
      { type: 'bluetooth.done', call: 'avrcp.passThrough' },
      ...STATUSES.map((status) => ({ type: 'stack.player', address: A, player: player(status) })),
      ...(context.waiting.length < 2
        ? [...commands, ...[127, 128].map((volume) => ({ type: 'avrcp.setVolume', volume }))]
        : []),
    ],
    rests: ['connected'],
    check(step) {
      const { before, event, after, sent } = step;
      // AVRCP 1.6, 6.13: an absolute volume has seven bits.
      for (const { volume = 0 } of callsOf(step)) expect(volume).toBeLessThanOrEqual(127);
      // AVRCP 1.6, 6.7.2: a registration gets an interim response at once, and ends with one change.
      for (const { notification, response, value } of sent('avrcp.notified')) {
        expect(value).toEqual({ status: after.context.player.status });
        if (response === 'interim') expect(event.type).toBe('avrcp.register');
        else expect(before.context.registered).toContain(notification);
        expect(after.context.registered.includes(notification)).toBe(response === 'interim');
      }
      if (after.matches('connected')) {
        expect(after.value.connected.playback).toBe(after.context.player?.status ?? 'noPlayer');
      }
      const isOutstanding = before.context.waiting.length > 0 && !event.call;
      if (isOutstanding) expect(callsOf(step)).toEqual([]);
    },
  },
  {
    machine: bluetooth.avrcpTargetMachine,
    events: ({ context: { controllers, ...known } }) => [
      ...[up('avrcp'), closed('avrcp'), { type: 'avrcpTarget.changed', ...known }],
      { type: 'avrcpTarget.setKeys', keys: ['stop'] },
      { type: 'avrcpTarget.setNotifications', notifications: [] },
      { type: 'avrcpTarget.update', player: { status: 'playing' } },
      { type: 'stack.key', address: A, key: 'play', action: 'tap' },
      { type: 'stack.volume', address: A, volume: 1 },
      { type: 'stack.register', address: A, notification: 'status' },
    ],
    rests: ['disconnected', 'connected'],
    check(step) {
      const { before, event, after, sent } = step;
      // AV/C: each command gets exactly one response.
      if (before.matches('connected') && event.type === 'stack.key')
        expect([...sent('avrcpTarget.key'), ...callsOf(step)]).toHaveLength(1);
      if (before.matches('connected') && event.type === 'stack.register') {
        const isOffered = before.context.notifications.includes(event.notification);
        expect(callsOf(step)).toMatchObject([
          isOffered ? { response: 'interim' } : { type: 'avrcpTarget.decline' },
        ]);
      }
      if (event.type === 'stack.volume') expect(callsOf(step)).toEqual([]);
      if (after.matches('disconnected')) expect(after.context.registrations).toEqual([]);
      for (const { key } of sent('avrcpTarget.key')) expect(before.context.keys).toContain(key);
      for (const { address, notification, response } of callsOf(step)) {
        if (response !== 'changed') continue;
        expect(before.context.registrations).toContainEqual({ address, notification });
        expect(after.context.registrations).not.toContainEqual({ address, notification });
      }
    },
  },
];
