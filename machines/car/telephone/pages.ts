import { and, not } from 'xstate';

import type { ListPage, PageKey } from './page-messages.js';
import { pagesSetup } from './pages-setup.js';

const key = (...kinds: PageKey['is'][]) => ({ type: 'isKey', params: kinds }) as const;

const listEntry = (list: ListPage) => ['forget', { type: 'read', params: { list } }] as const;

const drawing = (list: ListPage) =>
  ({
    guard: { type: 'isPageOf', params: list },
    actions: { type: 'drawList', params: list },
  }) as const;

/** A monitor fills its rows in order, so a lost frame would put names on the wrong keys. */
const redrawing = (list: ListPage) =>
  ({ guard: 'lostEntries', actions: { type: 'read', params: { list, fromHere: true } } }) as const;

/** The first push on an entry shows its number, and the second dials it. */
const choosing = (list: ListPage) =>
  [
    { guard: 'isChosenEntry', actions: 'dial' },
    { guard: 'isEntry', actions: { type: 'choose', params: list } },
  ] as const;

/** The board monitor's own telephone pages. The monitor draws them; the telephone fills them in. */
export const telephonePagesMachine = pagesSetup.createMachine({
  id: 'telephonePages',
  context: ({ input }) => ({
    digits: '',
    offset: 0,
    entries: [],
    hasCall: false,
    hasOldLayout: false,
    charset: input.charset,
  }),
  initial: 'off',
  on: {
    'call.state': { actions: 'noteCalls' },
    'car.displays': { actions: 'noteLayout' },
  },
  states: {
    off: { entry: 'forget', on: { 'telephone.on': { guard: 'isOn', target: 'on' } } },
    on: {
      initial: 'closed',
      on: {
        'telephone.on': { guard: not('isOn'), target: 'off' },
        'ibus.dial': { description: 'From a place in the navigation.', actions: 'dial' },
        'ibus.menuButton': [
          { guard: key('directory'), target: '.open.directory' },
          { guard: key('dialPad'), target: '.open.dialPad' },
        ],
      },
      states: {
        closed: {
          on: {
            'ibus.menuOpened': [
              { guard: and(['opensTelephone', 'hasOldLayout']), target: 'open.top8' },
              { guard: 'opensTelephone', target: 'open' },
            ],
            'ibus.menuButton': {
              description: 'A page was left open by a restart.',
              guard: key('digit', 'delete', 'entry', 'turn'),
              target: 'open',
            },
          },
        },
        open: {
          initial: 'dialPad',
          on: {
            'car.screen': { guard: 'hasLostScreen', target: 'closed', actions: 'forget' },
            'ibus.menuOpened': {
              description: 'The Top 8 key sends the very frame that opens the telephone.',
              guard: 'opensTelephone',
              target: '.top8',
            },
          },
          states: {
            dialPad: {
              entry: ['forget', 'drawDialPad', 'showDigits'],
              initial: 'typing',
              on: {
                'ibus.menuButton': [
                  { guard: 'isTone', actions: ['sendTone', 'editDigits', 'showDigits'] },
                  {
                    guard: key('digit', 'delete', 'clear', 'plus'),
                    target: '.typing',
                    actions: ['editDigits', 'showDigits'],
                  },
                ],
                'call.state': {
                  guard: 'startsOrEndsCall',
                  target: '.typing',
                  actions: ['noteCalls', 'forget', 'showDigits'],
                },
              },
              states: {
                typing: {
                  on: {
                    'ibus.menuButton': {
                      guard: key('turn'),
                      target: 'lastNumbers',
                      actions: { type: 'read', params: { list: 'recent' } },
                    },
                  },
                },
                lastNumbers: {
                  on: {
                    'ibus.menuButton': {
                      guard: key('turn'),
                      actions: { type: 'read', params: { list: 'recent', fromHere: true } },
                    },
                    'phonebook.page': {
                      guard: { type: 'isPageOf', params: 'recent' },
                      actions: ['takeNumber', 'showDigits'],
                    },
                  },
                },
              },
            },
            directory: {
              entry: listEntry('contacts'),
              on: {
                'phonebook.page': drawing('contacts'),
                'ibus.outcome': redrawing('contacts'),
                'ibus.menuButton': [
                  ...choosing('contacts'),
                  {
                    guard: key('turn'),
                    actions: [
                      'forget',
                      { type: 'read', params: { list: 'contacts', fromHere: true } },
                    ],
                  },
                ],
              },
            },
            top8: {
              entry: listEntry('top'),
              on: {
                'phonebook.page': drawing('top'),
                'ibus.outcome': redrawing('top'),
                'ibus.menuButton': choosing('top'),
              },
            },
          },
        },
      },
    },
  },
});
