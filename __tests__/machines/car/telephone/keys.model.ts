import { expect } from '@jest/globals';

import * as machines from '../../../../machines/car/telephone/catalogue.js';
import { Address } from '../../../../protocols/ibus/address.js';
import { callState } from '../../bluetooth/hfp/samples.js';
import { ENGAGED, FREE, KEY_IN, LISTENING, OFF, ON, page, selection } from './samples.js';

const strokes = (type: string, button: string) =>
  ['press', 'hold', 'release'].map((action) => ({ type, dst: Address.TEL, button, action }));
const pageKey = (purpose: number, key: number) => ({
  type: 'ibus.menuButton',
  src: Address.GT,
  dst: Address.TEL,
  layout: 0x43,
  function: purpose,
  key,
  action: 'press',
});
const outcome = (tag: string, result: string) => ({ type: 'ibus.outcome', tag, outcome: result });

export const models = [
  {
    machine: machines.talkButtonMachine,
    events: [
      ...[
        ON,
        OFF,
        LISTENING,
        selection({ number: '1' }),
        { type: 'car.settings', settings: { talk_key_plays: true } },
        { type: 'car.changer', selected: true },
        { type: 'car.screen', owner: 'tv', inUse: true },
        { type: 'car.rivals', rivals: [] },
        ...['idle', 'incoming', 'active'].map(callState),
      ],
      ...[...strokes('ibus.wheelButton', 'talk'), ...strokes('ibus.monitorButton', 'telephone')],
    ],
    leads: [
      [
        { type: 'car.settings', settings: { talk_key_plays: true } },
        { type: 'car.changer', selected: true },
      ],
    ],
    rests: ['up'],
    check({ before, after, emitted, sent }) {
      expect(emitted.length).toBeLessThanOrEqual(
        Number(before.matches('down') && after.matches('up')),
      );
      const { facts } = before.context;
      const isInCall = facts['call.state']?.phase === 'active';
      if (isInCall || !facts['telephone.selection']) expect(sent('call.dial')).toEqual([]);
      if (!facts['telephone.on']?.on) expect(emitted).toEqual(sent('car.control'));
      else if (isInCall) expect(sent('car.control')).toEqual([]);
      if (!facts['car.settings'] || facts['car.screen']) expect(sent('car.control')).toEqual([]);
    },
  },
  {
    machine: machines.wheelDirectoryMachine,
    events: [
      ...[
        ON,
        OFF,
        callState('incoming'),
        page('wheel', 'contacts'),
        ...strokes('ibus.wheelButton', 'previous'),
      ],
      ...['telephone', 'radio'].map((mode) => ({ type: 'ibus.wheelMode', mode })),
    ],
    rests: ['off', 'on.resting'],
    check({ before, after, emitted }) {
      if (after.matches({ on: 'browsing' })) return;
      expect(emitted).toEqual(before.matches({ on: 'browsing' }) ? [selection()] : []);
    },
  },
  {
    machine: machines.callVolumeMachine,
    events: [
      ...[ENGAGED, FREE, KEY_IN],
      ...[Address.TEL, Address.RAD].map((dst) => ({
        type: 'ibus.volume',
        dst,
        direction: 'down',
        steps: 1,
      })),
      ...['sent', 'dropped'].map((result) => outcome('telephone.volume', result)),
    ],
    rests: ['music.level', 'music.postponed', 'call'],
    check({ event, after, sent }) {
      if (after.matches('call') || after.context.offset === 0)
        expect(sent('ibus.send')).toEqual([]);
      if (after.matches({ music: 'level' })) expect(after.context.offset).toBe(0);
      expect(sent('hfp.stepGain')).toHaveLength(Number(event.dst === Address.TEL));
    },
  },
  {
    machine: machines.telephonePagesMachine,
    inputs: [{ charset: 'latin1' }],
    events: [
      ...[
        ON,
        OFF,
        callState('active'),
        { type: 'car.displays', layout: 'old' },
        { type: 'car.screen', owner: 'tv' },
      ],
      ...[
        { type: 'ibus.menuOpened', page: 0x0c },
        { type: 'ibus.dial', number: '1' },
        outcome('telephone.page.', 'failed'),
      ],
      ...[pageKey(2, 7), pageKey(1, 0), pageKey(0, 0x0d), pageKey(7, 0x1f), pageKey(7, 0x1e)],
      ...['contacts', 'top', 'recent'].map((list) => page('monitor', list)),
    ],
    rests: ['off', 'on'],
    check({ before, event, after, sent }) {
      if (!after.matches({ on: 'open' })) expect(sent('ibus.send')).toEqual([]);
      if (event.type !== 'ibus.dial' && before.context.chosenRow === undefined)
        expect(sent('call.dial')).toEqual([]);
      if (!before.context.hasCall) expect(sent('call.sendTones')).toEqual([]);
    },
  },
];
