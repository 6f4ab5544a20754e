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
      ...(context.waiting.length < 2 ? commands : []),
    ],
    rests: ['connected'],
    check(step) {
      const { before, event, after } = step;
      if (after.matches('connected')) {
        expect(after.value.connected.playback).toBe(after.context.player?.status ?? 'noPlayer');
      }
      const isOutstanding = before.context.waiting.length > 0 && !event.call;
      if (isOutstanding) expect(callsOf(step)).toEqual([]);
    },
  },
  {
    machine: bluetooth.avrcpTargetMachine,
    events: [
      ...[up('avrcp'), closed('avrcp')],
      { type: 'avrcpTarget.setKeys', keys: ['stop'] },
      { type: 'avrcpTarget.setNotifications', notifications: [] },
      { type: 'avrcpTarget.update', player: { status: 'playing' } },
      { type: 'stack.key', address: A, key: 'play', action: 'tap' },
      { type: 'stack.volume', address: A, volume: 1 },
      { type: 'stack.register', address: A, notification: 'status' },
    ],
    rests: ['disconnected', 'connected'],
    check(step) {
      const { before, sent } = step;
      for (const { key } of sent('avrcpTarget.key')) expect(before.context.keys).toContain(key);
      for (const { address, notification, response } of callsOf(step)) {
        if (response !== 'changed') continue;
        expect(before.context.registrations).toContainEqual({ address, notification });
      }
    },
  },
];
