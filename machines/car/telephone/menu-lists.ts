import { assertEvent, emit, enqueueActions, setup } from 'xstate';

import { TOP_ENTRIES } from '../../../protocols/bluetooth/pbap/phonebook.js';
import type { CallCommand } from '../../bluetooth/hfp/call-events.js';
import type { Page, PhonebookState, Read } from '../../bluetooth/pbap/events.js';
import type { MenuChosen, MenuPage } from '../display/events.js';
import { WORDS } from './words.js';

const READER = 'menu';
const LISTS = ['top', 'recent'] as const;

type List = (typeof LISTS)[number];

interface Context {
  numbers: Partial<Record<string, string[]>>;
}

const pageName = (list: List): string => `telephone.${list}`;

const menuPage = (list: List, items: string[]): MenuPage => ({
  type: 'menu.page',
  page: pageName(list),
  title: WORDS[list],
  items,
});

type InputEvent = PhonebookState | Page | MenuChosen;

function numberChosen({ numbers }: Context, event: InputEvent): string | undefined {
  assertEvent(event, 'menu.chosen');
  return numbers[event.page]?.[event.index];
}

/** Offers Top 8 and the last numbers in the bridge's menu, so that every display can dial them. */
export const telephoneMenuMachine = setup({
  types: {
    context: {} as Context,
    events: {} as InputEvent,
    emitted: {} as Read | MenuPage | CallCommand,
  },
  guards: {
    isReady: ({ event }) => {
      assertEvent(event, 'phonebook.state');
      return event.state === 'ready';
    },
    isEmpty: ({ event }) => {
      assertEvent(event, 'phonebook.state');
      return event.state === 'empty';
    },
    isOwnPage: ({ event }) => {
      assertEvent(event, 'phonebook.page');
      return event.reader === READER;
    },
    isOwnItem: ({ context, event }) => numberChosen(context, event) !== undefined,
  },
  actions: {
    hide: enqueueActions(({ enqueue }) => {
      enqueue.assign({ numbers: {} });
      for (const list of LISTS) enqueue.emit(menuPage(list, []));
    }),
    read: enqueueActions(({ enqueue }) => {
      for (const list of LISTS) {
        enqueue.emit({
          type: 'phonebook.read',
          reader: READER,
          list,
          offset: 0,
          count: TOP_ENTRIES,
        });
      }
    }),
    offer: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'phonebook.page');
      if (event.list === 'contacts') return;
      const { list, entries } = event;
      const numbers = entries.map(({ number }) => number);
      enqueue.assign({ numbers: { ...context.numbers, [pageName(list)]: numbers } });
      enqueue.emit(
        menuPage(
          list,
          entries.map(({ name, number }) => name || number),
        ),
      );
    }),
    dial: emit(({ context, event }) => ({
      type: 'call.dial' as const,
      number: numberChosen(context, event) ?? '',
    })),
  },
}).createMachine({
  id: 'telephoneMenu',
  context: { numbers: {} },
  initial: 'hidden',
  on: { 'phonebook.state': { guard: 'isReady', target: '.offered' } },
  states: {
    hidden: { entry: 'hide' },
    offered: {
      entry: 'read',
      on: {
        'phonebook.state': { guard: 'isEmpty', target: 'hidden' },
        'phonebook.page': { guard: 'isOwnPage', actions: 'offer' },
        'menu.chosen': { guard: 'isOwnItem', actions: 'dial' },
      },
    },
  },
});
