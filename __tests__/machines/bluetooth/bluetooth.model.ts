import { expect } from '@jest/globals';

import * as bluetooth from '../../../machines/bluetooth/catalogue.js';
import { timer } from '../../models/model.js';
import { A, adapter, B, closed, devices, phone, player, up } from './samples.js';

const key = (position) => ({ type: 'car.ignition', position });
const plays = (address, status = 'playing') => ({
  type: 'avrcp.player',
  ...{ address, player: player(status), changed: ['status'] },
});
const ready = [adapter(), devices('phone', A, B)];
const unanswered = [timer('attempt'), timer('backOff')];

export const models = [
  {
    machine: bluetooth.phonesMachine,
    events: [
      ...[...ready, key('on'), key('off'), { type: 'car.changer', selected: true }],
      ...[up('link'), closed('link'), closed('link', A, 'remote')],
      ...[up('a2dpSink'), closed('a2dpSink'), closed('a2dpSink', A, 'failed'), plays(B)],
      ...[A, 'other'].map((address) => ({ type: 'bluetooth.connect', address })),
      { type: 'bluetooth.disconnect', address: A },
      closed('link', A, 'authentication-failed'),
      { type: 'store.changed', state: {} },
      { type: 'telephone.engaged', engaged: false },
    ],
    leads: [
      [...ready, key('on'), up('link'), up('link', B)],
      [
        ...ready,
        { type: 'bluetooth.connect', address: A },
        ...unanswered,
        ...unanswered,
        ...unanswered,
      ],
    ],
    rests: ['away.resting', 'away.searching.unable', 'connected.ready'],
    check({ before, event, after, sent }) {
      if (after.matches('connected'))
        expect(after.context.up).toContain(`link:${after.context.phone}`);
      const isAsked = ['bluetooth.connect', 'car.ignition', 'car.changer'].includes(event.type);
      if (before.matches('away.resting') && !isAsked) expect(sent('connection.open')).toEqual([]);
    },
  },
  {
    machine: bluetooth.nowPlayingMachine,
    events: [
      ...[phone(A), phone(), plays(A), plays(A, 'forwardSeek'), plays(B), closed('avrcp')],
      ...[
        'play',
        'pause',
        'next',
        'previous',
        'seek',
        'endSeek',
        'setVolume',
        'setRepeat',
        'setShuffle',
      ].map((command) => ({ type: `music.${command}` })),
    ],
    rests: ['noPlayer', 'following.steady'],
    check({ before, event, after, emitted, sent }) {
      if (event.address === B) expect(emitted).toEqual([]);
      const actions = sent('avrcp.passThrough').map(({ action }) => action);
      if (before.matches('following.seeking') && !after.matches('following.seeking')) {
        expect(actions[0]).toBe('release');
      }
    },
  },
  {
    machine: bluetooth.headphonesMachine,
    events: [
      ...[
        devices('headphones', A),
        up('link'),
        closed('link'),
        up('a2dpSource'),
        closed('a2dpSource'),
      ],
      { type: 'video.status', status: 'playing', path: '/a.mp4' },
      ...[A, B].map((address) => ({
        type: 'avrcpTarget.key',
        address,
        key: 'play',
        action: 'tap',
      })),
    ],
    leads: [[devices('headphones', A), up('link')]],
    rests: ['none', 'listening'],
    check({ before, event, after, sent }) {
      const [was, is] = [before, after].map((snapshot) => snapshot.matches('listening'));
      const handedOver = sent('video.audioDevice').map(({ device }) => device !== null);
      expect(handedOver).toEqual(was === is ? [] : [is]);
      if (event.address === B) expect(sent('video.key')).toEqual([]);
    },
  },
];
