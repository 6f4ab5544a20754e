import { assertEvent, assign, emit, not, setup } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import { subjectOfTitle } from '../../../protocols/ibus/radio-text.js';
import type { Received } from '../../ibus/events.js';
import { onEach } from '../display/facts.js';
import type { Changer, ChangerCorrection, Ignition } from './events.js';
import { RADIO_SILENT_MS, TITLE_DUE_MS } from './timing.js';

/** A radio shows the changer's title at once, and asks it to play when MODE has rested. */
const PLAY_DUE_MS = 1_500;
const DISC_AND_TRACK = /\d-\d\d/;

type Frame = Received<
  'titleText' | 'changerRequest' | 'ping' | 'menuButton' | 'monitorButton' | 'radioLamp'
>;

const restart = { guard: 'isFromRadio', target: 'listening', reenter: true } as const;

/** Puts the changer right when a play or stop request has been missed. */
export const radioWatchMachine = setup({
  types: {
    context: {} as { selected: boolean; paused: boolean; parked: boolean },
    events: {} as Frame | Changer | Ignition,
    emitted: {} as ChangerCorrection,
  },
  actions: {
    note: assign(({ event }) => {
      assertEvent(event, ['car.changer', 'car.ignition']);
      if (event.type === 'car.ignition') return { parked: event.position === 'off' };
      return { selected: event.selected, paused: event.paused };
    }),
    resume: emit({ type: 'changer.resume' }),
    release: emit({ type: 'changer.release' }),
  },
  guards: {
    showsIdleChanger: ({ context, event }) => {
      assertEvent(event, 'ibus.titleText');
      const showsChanger = subjectOfTitle(event) === 'changer' && DISC_AND_TRACK.test(event.text);
      return event.src === Address.RAD && showsChanger && (!context.selected || context.paused);
    },
    showsOtherText: ({ event }) => {
      assertEvent(event, 'ibus.titleText');
      return event.src === Address.RAD && (subjectOfTitle(event) ?? 'changer') !== 'changer';
    },
    isForChanger: ({ event }) => {
      assertEvent(event, 'ibus.changerRequest');
      return event.dst === Address.CDC;
    },
    isPress: ({ event }) => {
      assertEvent(event, ['ibus.menuButton', 'ibus.monitorButton']);
      return event.action === 'press';
    },
    isFromRadio: ({ event }) => {
      assertEvent(event, ['ibus.ping', 'ibus.changerRequest', 'ibus.titleText']);
      return event.src === Address.RAD;
    },
    isSwitchedOff: ({ event }) => {
      assertEvent(event, 'ibus.radioLamp');
      return !event.on;
    },
    playsWithoutKey: ({ context }) => context.selected && context.parked,
  },
  delays: { playDue: PLAY_DUE_MS, titleDue: TITLE_DUE_MS, radioSilent: RADIO_SILENT_MS },
}).createMachine({
  id: 'radioWatch',
  context: { selected: false, paused: false, parked: false },
  type: 'parallel',
  states: {
    missedPlay: {
      initial: 'watching',
      on: {
        'ibus.changerRequest': { guard: 'isForChanger', target: '.titleDue' },
        'car.changer': { target: '.titleDue', actions: 'note' },
        'car.ignition': { actions: 'note' },
      },
      states: {
        watching: { on: { 'ibus.titleText': { guard: 'showsIdleChanger', target: 'suspecting' } } },
        titleDue: {
          description: "A title now only shows the changer's own answer.",
          after: { titleDue: 'watching' },
        },
        suspecting: {
          description: 'The guess is safe: a radio on another source stops a changer that plays.',
          on: {
            'ibus.titleText': { guard: 'showsOtherText', target: 'watching' },
            ...onEach(['ibus.menuButton', 'ibus.monitorButton'], {
              guard: 'isPress',
              target: 'watching',
            }),
          },
          after: { playDue: { target: 'watching', actions: 'resume' } },
        },
      },
    },
    missedStop: {
      initial: 'unneeded',
      states: {
        unneeded: { always: { guard: 'playsWithoutKey', target: 'listening' } },
        listening: {
          description: 'With the key at 0, no turn of it will end the music.',
          always: { guard: not('playsWithoutKey'), target: 'unneeded' },
          on: {
            ...onEach(['ibus.ping', 'ibus.changerRequest', 'ibus.titleText'], restart),
            'ibus.radioLamp': { guard: 'isSwitchedOff', actions: 'release' },
          },
          after: { radioSilent: { target: 'listening', reenter: true, actions: 'release' } },
        },
      },
    },
  },
});
