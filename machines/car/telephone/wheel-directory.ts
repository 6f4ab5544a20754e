import { assertEvent, assign, emit, enqueueActions, not, setup } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import type { ButtonAction } from '../../../protocols/ibus/messages/wheel.js';
import type { CallState } from '../../bluetooth/hfp/call-events.js';
import type { Page, Read } from '../../bluetooth/pbap/events.js';
import type { Received } from '../../ibus/events.js';
import type { Selection, TelephoneOn } from './events.js';

/** After this the titles come back, and a stray tap on the talk button dials nobody. */
export const BROWSING_MS = 15_000;
/** While a key is held, the list moves on by one initial in this time. */
const LETTER_MS = 700;
const READER = 'wheel';

type Direction = 1 | -1;

const key = (action: ButtonAction) => ({ type: 'isKey', params: action }) as const;

/** With R/T set to the telephone, next and previous move through the contacts. */
export const wheelDirectoryMachine = setup({
  types: {
    context: {} as { offset: number; direction: Direction },
    events: {} as Received<'wheelMode' | 'wheelButton'> | Page | CallState | TelephoneOn,
    emitted: {} as Read | Selection,
  },
  guards: {
    isOn: ({ event }) => {
      assertEvent(event, 'telephone.on');
      return event.on;
    },
    isTelephoneMode: ({ event }) => {
      assertEvent(event, 'ibus.wheelMode');
      return event.mode === 'telephone';
    },
    isKey: ({ event }, action: ButtonAction) => {
      assertEvent(event, 'ibus.wheelButton');
      return event.dst === Address.TEL && event.button !== 'talk' && event.action === action;
    },
    isOwnPage: ({ event }) => {
      assertEvent(event, 'phonebook.page');
      return event.reader === READER;
    },
    hasCalls: ({ event }) => {
      assertEvent(event, 'call.state');
      return event.calls.length > 0;
    },
  },
  actions: {
    noteDirection: assign(({ event }) => {
      assertEvent(event, 'ibus.wheelButton');
      return { direction: event.button === 'previous' ? -1 : 1 };
    }),
    read: emit(({ context: { offset, direction } }, move: 'stay' | 'step' | 'skip'): Read => ({
      type: 'phonebook.read',
      reader: READER,
      list: 'contacts',
      offset: move === 'step' ? offset + direction : offset,
      count: 1,
      ...(move === 'skip' && { skip: direction }),
    })),
    select: enqueueActions(({ event, enqueue }) => {
      assertEvent(event, 'phonebook.page');
      const { name, number } = event.entries[0] ?? {};
      enqueue.assign({ offset: event.offset });
      const party = { ...(name && { name }), ...(number && { number }) };
      enqueue.emit({ type: 'telephone.selection', from: 'wheel', party });
    }),
    deselect: emit({ type: 'telephone.selection', from: 'wheel' }),
  },
  delays: { browsing: BROWSING_MS, nextLetter: LETTER_MS },
}).createMachine({
  id: 'wheelDirectory',
  context: { offset: 0, direction: 1 },
  entry: 'deselect',
  initial: 'off',
  states: {
    off: { on: { 'telephone.on': { guard: 'isOn', target: 'on' } } },
    on: {
      initial: 'resting',
      on: { 'telephone.on': { guard: not('isOn'), target: 'off' } },
      states: {
        resting: {
          on: {
            'ibus.wheelMode': { guard: 'isTelephoneMode', target: 'browsing' },
            'ibus.wheelButton': { guard: key('press'), target: 'browsing' },
          },
        },
        browsing: {
          entry: { type: 'read', params: 'stay' },
          exit: 'deselect',
          initial: 'showing',
          on: {
            'ibus.wheelMode': { guard: not('isTelephoneMode'), target: 'resting' },
            'call.state': { guard: 'hasCalls', target: 'resting' },
            'phonebook.page': { guard: 'isOwnPage', actions: 'select' },
            'ibus.wheelButton': [
              {
                guard: key('press'),
                target: '.showing',
                actions: ['noteDirection', { type: 'read', params: 'step' }],
              },
              { guard: key('hold'), target: '.skipping', actions: 'noteDirection' },
              { guard: key('release'), target: '.showing' },
            ],
          },
          states: {
            showing: { after: { browsing: '#wheelDirectory.on.resting' } },
            skipping: {
              description: 'Its time limit is for a release that was lost.',
              initial: 'atLetter',
              after: { browsing: 'showing' },
              states: {
                atLetter: {
                  entry: { type: 'read', params: 'skip' },
                  after: { nextLetter: { target: 'atLetter', reenter: true } },
                },
              },
            },
          },
        },
      },
    },
  },
});
