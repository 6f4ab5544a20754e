import { expect } from '@jest/globals';

import * as machines from '../../../../machines/bluetooth/hfp/catalogue.js';
import { MAX_QUEUED_COMMANDS } from '../../../../machines/bluetooth/hfp/command-queue.js';
import { MAX_CONNECT_ATTEMPTS } from '../../../../machines/bluetooth/hfp/served-phone.js';
import { timer } from '../../../models/model.js';
import { A, audio, B, bare, completed, connection, DOWN, kindsIn, UP } from './samples.js';

const link = (address: string) => ({ id: `hfp:${address}`, profile: 'hfp', address });
const closed = (reason: string) => ({ type: 'connection.closed', ...link(A), reason });
const CURRENT = { type: 'bluetooth.phone', phone: { address: A } };
const served = (state: string, address = A) => ({ type: 'hfp.phone', address, link: state });
const attached = (adopted: boolean, features = []) => ({ type: 'hfp.attached', adopted, features });
const send = (command) => ({ type: 'hfp.send', command });
const ALL_FEATURES = ['codecNegotiation', 'threeWayCalling'];
const FOLLOWS = {
  readIndicators: 'listIndicators',
  reportIndicators: 'readIndicators',
  listHoldServices: 'reportIndicators',
};

export const models = [
  {
    machine: machines.hfpPhoneMachine,
    events: [
      CURRENT,
      ...[true, false].map((hands_free) => ({ type: 'car.settings', settings: { hands_free } })),
      { type: 'car.ignition', position: 'off' },
      ...[A, B].map((address) => ({
        type: 'connection.changed',
        ...link(address),
        state: 'connected',
      })),
      ...['lost', 'remote'].map(closed),
    ],
    leads: [
      [
        CURRENT,
        ...Array(MAX_CONNECT_ATTEMPTS - 1)
          .fill([timer('retry'), closed('lost')])
          .flat(),
      ],
    ],
    rests: ['unwanted', 'unlinked.resting'],
    check({ event, after: { context }, sent }) {
      const isWanted = context.enabled && !context.parked;
      if (!isWanted) expect(sent('connection.open')).toEqual([]);
      if (isWanted)
        expect(sent('connection.close')).not.toContainEqual({
          type: 'connection.close',
          id: `hfp:${context.phone}`,
        });
      if (event.type === 'connection.changed' && !isWanted)
        expect(sent('connection.close').map(({ id }) => id)).toContain(event.id);
    },
  },
  {
    machine: machines.hfpConnectionMachine,
    inputs: [{ codecs: ['cvsd'] }],
    events: ({ context: { awaited = '' } }) => [
      ...['disconnected', 'connecting', 'connected', 'disconnecting'].map((state) => served(state)),
      served('connected', B),
      ...[attached(true), attached(false)],
      { type: 'hfp.features', features: ALL_FEATURES },
      { type: 'hfp.holdServices', services: ['swap'] },
      ...[completed(awaited), completed(awaited, 'timeout')],
    ],
    rests: ['disconnected', 'connecting', 'serviceLevel', 'disconnecting'],
    check(step) {
      const { before, after, sent } = step;
      const stateOf = ({ value }) => (typeof value === 'string' ? value : 'connected');
      expect(sent('hfp.connection').at(-1)?.state ?? stateOf(before)).toBe(stateOf(after));
      // HFP 1.7, 4.2.1: the set-up has one order, and some steps only for a phone with the feature.
      const { awaited, features } = before.context;
      for (const kind of kindsIn(step)) {
        if (kind in FOLLOWS) expect([awaited, step.event.outcome]).toEqual([FOLLOWS[kind], 'ok']);
        if (kind === 'offerCodecs') expect(features).toContain('codecNegotiation');
        if (kind === 'listHoldServices') expect(features).toContain('threeWayCalling');
      }
      if (after.matches('serviceLevel') && !before.matches('serviceLevel'))
        expect(['reportIndicators', 'listHoldServices']).toContain(awaited);
      if (after.context.adopted) expect(kindsIn(step)).not.toContain('exchangeFeatures');
      if (after.matches('serviceLevel') && !before.matches('serviceLevel'))
        expect(kindsIn(step)).toContain('reportCallers');
    },
  },
  {
    machine: machines.hfpCommandsMachine,
    events: [
      ...[UP, DOWN, ...bare('hfp.overlongLine')],
      ...[{ kind: 'answer' }, { kind: 'dial', number: '1' }, { kind: 'dial', number: '1;' }].map(
        send,
      ),
      ...['ok', 'busy'].map((outcome) => ({ type: 'hfp.result', outcome })),
    ],
    leads: [[UP, ...Array(MAX_QUEUED_COMMANDS).fill(send({ kind: 'answer' }))]],
    rests: ['closed', 'open.idle'],
    check({ before, event, after, sent }) {
      const owed = before.context.queue.length + Number(event.type === 'hfp.send');
      expect(after.context.queue.length + sent('hfp.completed').length).toBe(owed);
      if (before.matches({ open: 'waiting' }) && event.type !== 'hfp.result')
        expect(sent('hfp.write')).toEqual([]);
    },
  },
  {
    machine: machines.hfpStatusMachine,
    events: [
      ...[
        UP,
        DOWN,
        { type: 'hfp.operator', operator: 'Net' },
        { type: 'hfp.inBandRing', provided: true },
      ],
      ...[{ service: 1 }, { signal: 3 }].map((values) => ({ type: 'hfp.indicators', values })),
    ],
    rests: ['offline', 'online'],
    check({ before, after, sent }) {
      expect(sent('hfp.status').at(-1) ?? before.context).toMatchObject(after.context);
      if (after.matches('offline'))
        expect(after.context).toMatchObject({ service: 0, operator: '' });
    },
  },
  {
    machine: machines.hfpAudioMachine,
    inputs: [{ codecs: ['cvsd'] }],
    events: [
      ...[UP, DOWN, connection('serviceLevel', { adopted: true, features: ALL_FEATURES })],
      ...bare('hfp.connectAudio', 'hfp.disconnectAudio', 'hfp.voiceLinkRefused', 'hfp.ring'),
      ...['cvsd', 'msbc', 'lc3', undefined].map((codec) => ({ type: 'hfp.voiceLink', codec })),
      ...[{ type: 'hfp.codecChosen', codec: 'msbc' }, completed('connectAudio', 'error')],
    ],
    rests: ['disconnected.quiet', 'connected'],
    check(step) {
      const { before, event, after, sent } = step;
      if (event.type === 'hfp.voiceLink') expect(sent('hfp.audio').at(-1).codec).toBe(event.codec);
      if (before.context.connection?.adopted) expect(kindsIn(step)).not.toContain('offerCodecs');
      if (!after.matches('disconnected')) expect(sent('hfp.playRing')).toEqual([]);
      expect(kindsIn(step)).not.toContain('confirmCodec');
    },
  },
  {
    machine: machines.hfpGainMachine,
    events: [
      ...[UP, DOWN, audio('connected'), { type: 'hfp.stepGain', steps: 9 }],
      { type: 'store.changed', state: { hands_free: { speaker_gain: 3 } } },
      { type: 'hfp.setGain', target: 'speaker', level: -4 },
      { type: 'hfp.gain', target: 'microphone', level: 0 },
    ],
    rests: ['offline', 'online.steady'],
    check({ event, after, sent }) {
      expect(after.context.speaker >= 0 && after.context.speaker <= 15).toBe(true);
      if (after.matches('offline')) expect(after.context.microphone).toBe(15);
      if (event.type === 'hfp.gain') expect(sent('hfp.send')).toEqual([]);
    },
  },
];
