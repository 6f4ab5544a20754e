import { expect } from '@jest/globals';

import * as machines from '../../../../machines/car/telephone/catalogue.js';
import { MUTE, UNMUTE } from '../../../../machines/car/telephone/radio-mute.js';
import { Address } from '../../../../protocols/ibus/address.js';
import { timer } from '../../../models/model.js';
import { audio, callState } from '../../bluetooth/hfp/samples.js';
import { DESELECTED, displays, SELECTED, TV } from '../display/model-events.js';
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
const RIVAL = { type: 'car.rivals', rivals: ['telephone'] };
const isEngaged = ({ context: { facts } }) =>
  !!facts['telephone.engaged']?.engaged && !!facts['telephone.on']?.on;

export const models = [
  {
    machine: machines.telephonePresenceMachine,
    events: [
      ...[KEY_IN, KEY_OUT, { type: 'ibus.state', state: 'awake' }],
      ...[true, false].map((hands_free) => ({ type: 'car.settings', settings: { hands_free } })),
      { type: 'ibus.ping', src: Address.GT, dst: Address.TEL },
      RIVAL,
      { type: 'car.rivals', rivals: [] },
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
    inputs: [{ hasSpeaker: false }],
    events: [
      ...[ON, OFF, STOPPING, RINGING, RIVAL, audio('connected')],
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
    check({ before, event, after, sent }) {
      if (before.matches('off') || event === RIVAL) expect(sent('ibus.send')).toEqual([]);
      if (!after.context.situation.isChangerHeard)
        expect(after.context.shown.status?.flags ?? []).not.toContain('handsFree');
      if (after.matches('off') && sent('ibus.send').length > 0)
        expect(after.context.shown.status?.flags ?? []).toEqual([]);
      if (after.matches({ on: 'current' }) && after.context.situation.isPictureShowing) {
        expect(after.context.shown.status.flags).not.toContain('callSetup');
      }
    },
  },
  {
    machine: machines.telephoneEngagementMachine,
    events: [
      IDLE,
      RINGING,
      LISTENING,
      SILENT,
      ...[true, false].map((speaker) => ({ type: 'hfp.sound', speaker })),
    ],
    rests: ['free', 'engaged'],
    check({ before, after, sent }) {
      expect(after.matches('engaged')).toBe(Object.values(after.context).includes(true));
      const releases = sent('telephone.engaged').filter(({ engaged }) => !engaged);
      expect(releases).toHaveLength(Number(after.matches('free') && !before.matches('free')));
    },
  },
  {
    machine: machines.callSourceMachine,
    events: [
      ...[ON, ENGAGED, FREE, SELECTED, DESELECTED, displays('mid'), TV],
      ...['reached', 'failed'].map((outcome) => ({ type: 'radio.sourceSwitched', outcome })),
    ],
    leads: [[ON, displays('mid'), ENGAGED, SELECTED]],
    rests: ['idle', 'borrowing.onChanger', 'leftToDriver'],
    check({ before, after, sent }) {
      const { facts } = after.context;
      for (const { to } of sent('radio.switchSource')) {
        expect(facts['car.displays'].kind).toBe('mid');
        expect(isEngaged(after)).toBe(to === 'changer');
        if (to === 'changer') expect(facts['car.screen']).toBeUndefined();
        else expect(before.matches('borrowing')).toBe(true);
      }
    },
  },
  {
    machine: machines.unheardCallMachine,
    events: [
      ON,
      ENGAGED,
      FREE,
      SELECTED,
      DESELECTED,
      RINGING,
      callState('active'),
      audio('connected'),
    ],
    leads: [[ON, ENGAGED, timer('grace')]],
    rests: ['fine', 'unheard.onHandset'],
    check({ after, sent }) {
      const isHeard = !!after.context.facts['car.changer']?.selected;
      if (isHeard || !isEngaged(after)) expect(after.value).toBe('fine');
      for (const { text } of sent('display.message'))
        expect(text === null).toBe(after.matches('fine'));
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
