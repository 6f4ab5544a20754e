import { assertEvent, assign, emit, enqueueActions, not, setup } from 'xstate';

import {
  DIAL_LAYOUT,
  ENTRY_KEYS,
  LIST_LAYOUTS,
} from '../../../machines/car/telephone/page-messages.js';
import { type Received, type Send, sendMessage } from '../../../machines/ibus/events.js';
import { Address } from '../../../protocols/ibus/address.js';
import type { TelephoneFlag, TelephoneLamp } from '../../../protocols/ibus/messages/telephone.js';
import { isPowered, type OpenPage, type SimIgnition } from '../events.js';

/** The function and the code that each named key sends. */
const KEYS = {
  '*': [0x02, 0x1a],
  '#': [0x02, 0x1b],
  delete: [0x02, 0x0a],
  directory: [0x07, 0x1f],
  dialPad: [0x07, 0x1e],
  previous: [0x00, 0x0c],
  next: [0x00, 0x0d],
} as const;
const FUNCTION = { entry: 0x01, digit: 0x02 };
const LEAVING_KEYS = ['menu', 'mode', 'display'];
const NAME_LAYOUTS = [LIST_LAYOUTS.contacts.name, LIST_LAYOUTS.top.name];
const LAYOUTS = {
  closed: 0,
  dialPad: DIAL_LAYOUT,
  directory: LIST_LAYOUTS.contacts.page,
  top8: LIST_LAYOUTS.top.page,
};

type Digit = '0' | '1' | '2' | '3' | '4' | '5' | '6' | '7' | '8' | '9';
/** A key on the car's telephone pages. */
export type TelephoneKey = Digit | keyof typeof KEYS | 'top8';

export type TelephoneTouch =
  | { type: 'sim.telephoneKey'; key: TelephoneKey; isHeld?: boolean }
  | {
      type: 'sim.telephoneEntry';
      /** @integer @minimum 0 @maximum 7 */
      row: number;
    };

/** What the car's telephone display shows. */
export interface TelephoneShown {
  lamps: Record<'red' | 'yellow' | 'green', TelephoneLamp>;
  flags: readonly TelephoneFlag[];
  entries: string[];
  name: string;
  number: string;
}

type InputEvent =
  | SimIgnition
  | OpenPage
  | TelephoneTouch
  | Received<'telephoneLamps' | 'telephoneStatus' | 'titleText' | 'menuText' | 'monitorButton'>;

const BLANK_PAGE = { entries: [], name: '', number: '' };
const DARK: TelephoneShown = {
  lamps: { red: 'off', yellow: 'off', green: 'off' },
  flags: [],
  ...BLANK_PAGE,
};
const FROM_MONITOR = { src: Address.GT, dst: Address.TEL };

function codeOf(touch: TelephoneTouch): readonly [purpose: number, key: number] {
  if (touch.type === 'sim.telephoneEntry') return [FUNCTION.entry, ENTRY_KEYS[touch.row] ?? 0];
  return touch.key in KEYS
    ? KEYS[touch.key as keyof typeof KEYS]
    : [FUNCTION.digit, Number(touch.key)];
}

const draws = (page: Exclude<keyof typeof LAYOUTS, 'closed'>) =>
  ({
    guard: { type: 'isPage', params: LAYOUTS[page] },
    target: `.${page}`,
    actions: 'fill',
  }) as const;

const pageOn = (page: keyof typeof LAYOUTS) => {
  const touch = { actions: { type: 'sendKey', params: LAYOUTS[page] } } as const;
  return {
    'sim.telephoneKey': [{ guard: 'isTop8', actions: 'openTop8' }, touch],
    'sim.telephoneEntry': touch,
  } as const;
};

/** What a car shows of its telephone: three lamps, and the pages of a board monitor. */
export const simTelephoneMachine = setup({
  types: { context: {} as TelephoneShown, events: {} as InputEvent, emitted: {} as Send },
  guards: {
    isPowered: ({ event }) => isPowered(event),
    isForMonitor: ({ event }) => {
      assertEvent(event, 'ibus.titleText');
      return event.src === Address.TEL && event.dst === Address.GT;
    },
    isPage: ({ event }, layout: number) => {
      assertEvent(event, 'ibus.menuText');
      return event.src === Address.TEL && event.layout === layout;
    },
    isMenuKey: ({ event }) => {
      assertEvent(event, 'ibus.monitorButton');
      return LEAVING_KEYS.includes(event.button);
    },
    opensOtherPage: ({ event }) => {
      assertEvent(event, 'sim.openPage');
      return event.page !== 'telephone';
    },
    isTop8: ({ event }) => {
      assertEvent(event, 'sim.telephoneKey');
      return event.key === 'top8';
    },
  },
  actions: {
    blank: assign(DARK),
    note: assign(({ event }) => {
      assertEvent(event, ['ibus.telephoneStatus', 'ibus.telephoneLamps']);
      if (event.type === 'ibus.telephoneStatus') return { flags: event.flags };
      return { lamps: { red: event.red, yellow: event.yellow, green: event.green } };
    }),
    fill: assign(({ context, event }) => {
      assertEvent(event, 'ibus.menuText');
      const page = event.flags.includes('clear') ? BLANK_PAGE : context;
      const entries = [...page.entries, ...event.text.split('\x06').filter(Boolean)];
      return { ...page, entries: entries.slice(0, ENTRY_KEYS.length) };
    }),
    writeLine: assign(({ event }) => {
      assertEvent(event, 'ibus.titleText');
      return NAME_LAYOUTS.includes(event.layout) ? { name: event.text } : { number: event.text };
    }),
    sendKey: enqueueActions(({ event, enqueue }, layout: number) => {
      assertEvent(event, ['sim.telephoneKey', 'sim.telephoneEntry']);
      const [purpose, key] = codeOf(event);
      const isHeld = event.type === 'sim.telephoneKey' && event.isHeld;
      for (const action of ['press', 'hold', 'release'] as const) {
        if (action === 'hold' && !isHeld) continue;
        enqueue.emit(
          sendMessage({
            type: 'menuButton',
            ...FROM_MONITOR,
            layout,
            function: purpose,
            key,
            action,
          }),
        );
      }
    }),
    openTop8: emit(
      sendMessage({ type: 'menuOpened', src: Address.GT, dst: Address.LOC, key: 0x02, page: 0x0c }),
    ),
  },
}).createMachine({
  id: 'simTelephone',
  context: DARK,
  initial: 'closed',
  on: {
    'sim.ignition': { guard: not('isPowered'), target: '.closed', actions: 'blank' },
    'ibus.monitorButton': { guard: 'isMenuKey', target: '.closed' },
    'sim.openPage': { guard: 'opensOtherPage', target: '.closed' },
    'ibus.telephoneLamps': { actions: 'note' },
    'ibus.telephoneStatus': { actions: 'note' },
    'ibus.titleText': { guard: 'isForMonitor', actions: 'writeLine' },
    'ibus.menuText': [draws('dialPad'), draws('directory'), draws('top8')],
  },
  states: {
    closed: {},
    dialPad: { on: pageOn('dialPad') },
    directory: { on: pageOn('directory') },
    top8: { on: pageOn('top8') },
  },
});
