import { expect } from '@jest/globals';

import * as machines from '../../../../machines/car/telephone/catalogue.js';
import { MUTE, UNMUTE } from '../../../../machines/car/telephone/radio-mute.js';
import { Address } from '../../../../protocols/ibus/address.js';
import { audio, callState } from '../../bluetooth/hfp/samples.js';
import {
  ENGAGED,
  FREE,
  KEY_IN,
  KEY_OUT,
  LISTENING,
  OFF,
  ON,
  page,
  selection,
  SILENT,
  STOPPING,
} from './samples.js';

const [IDLE, RINGING] = ['idle', 'incoming'].map(callState);

export const models = [
  {
    machine: machines.telephonePresenceMachine,
    events: [
      ...[KEY_IN, KEY_OUT, { type: 'ibus.state', state: 'awake' }],
      ...[true, false].map((hands_free) => ({ type: 'car.settings', settings: { hands_free } })),
      { type: 'ibus.ping', src: Address.GT, dst: Address.TEL },
      { type: 'ibus.pong', src: Address.TEL, variant: 0x30 },
    ],
    rests: ['disabled', 'enabled', 'yielding'],
    check({ event, after, sent }) {
      const begun = sent('ibus.send').filter(({ priority }) => priority !== 'answer');
      if (!after.context.isKeyIn) expect(begun).toEqual([]);
      if (event.type === 'ibus.ping')
        expect(sent('ibus.send')).toHaveLength(Number(after.matches('enabled')));
    },
  },
  {
    machine: machines.telephoneLampsMachine,
    events: [
      ...[ON, OFF, STOPPING, RINGING, audio('connected')],
      ...[
        { type: 'hfp.status', service: 1, roaming: 1 },
        { type: 'car.displays', kind: 'monitor' },
      ],
      ...[
        { type: 'car.screen', owner: 'tv' },
        { type: 'car.changer', selected: true },
      ],
      ...[
        { type: 'vehicle.coding', cluster: 'mini' },
        { type: 'ibus.pong', src: Address.GT, justStarted: true },
      ],
    ],
    rests: ['off', 'on.current'],
    check({ before, after, sent }) {
      if (before.matches('off')) expect(sent('ibus.send')).toEqual([]);
      if (after.matches('off')) expect(after.context.shown.status?.flags ?? []).toEqual([]);
      if (after.matches({ on: 'current' }) && after.context.situation.isPictureShowing) {
        expect(after.context.shown.status.flags).not.toContain('callSetup');
      }
    },
  },
  {
    machine: machines.telephoneEngagementMachine,
    events: [IDLE, RINGING, LISTENING, SILENT, audio('connected'), audio('disconnected'), ENGAGED],
    rests: ['free', 'engaged'],
    check({ before, after, sent }) {
      expect(after.matches('engaged')).toBe(Object.values(after.context).includes(true));
      const releases = sent('telephone.engaged').filter(({ engaged }) => !engaged);
      expect(releases).toHaveLength(Number(after.matches('free') && !before.matches('free')));
    },
  },
  {
    machine: machines.callerLineMachine,
    events: [
      ON,
      OFF,
      IDLE,
      RINGING,
      LISTENING,
      selection({ name: 'Home' }),
      { type: 'car.settings', settings: { language: 'de' } },
    ],
    rests: ['current'],
    check({ after: { context }, sent }) {
      for (const { text } of sent('display.caller')) {
        if (!context.isOn) expect(text).toBeNull();
        else if (context.caller) expect(text).toMatch(/^(Unknown|Unbekannt)$/);
      }
    },
  },
  {
    machine: machines.telephoneMenuMachine,
    events: [
      ...['ready', 'empty'].map((state) => ({ type: 'phonebook.state', state })),
      page('menu', 'top'),
      ...[0, 1].map((index) => ({ type: 'menu.chosen', page: 'telephone.top', index })),
    ],
    rests: ['hidden', 'offered'],
    check({ event, after, sent }) {
      const isOffered = event.index === 0 && 'telephone.top' in after.context.numbers;
      expect(sent('call.dial').map(({ number }) => number)).toEqual(isOffered ? ['1'] : []);
      if (after.matches('hidden')) expect(after.context.numbers).toEqual({});
    },
  },
  {
    machine: machines.radioMuteMachine,
    events: [
      ENGAGED,
      FREE,
      STOPPING,
      ...[true, false].map((ok) => ({ type: 'command.ended', name: UNMUTE, ok })),
    ],
    rests: ['free.unmuted', 'muted', 'stopped'],
    check({ before, after, sent }) {
      const names = sent('command.run').map(({ name }) => name);
      expect(names.includes(MUTE)).toBe(after.matches('muted') && !before.matches('muted'));
      if (before.matches('muted') && !after.matches('muted')) expect(names).toEqual([UNMUTE]);
    },
  },
];
