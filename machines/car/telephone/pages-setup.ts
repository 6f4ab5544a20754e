import { assertEvent, assign, emit, enqueueActions, setup } from 'xstate';

import { MAX_NUMBER_LENGTH } from '../../../protocols/bluetooth/hfp/phone-number.js';
import type { PhonebookEntry, PhonebookList } from '../../../protocols/bluetooth/pbap/phonebook.js';
import { Address } from '../../../protocols/ibus/address.js';
import type { Charset } from '../../../protocols/ibus/display-text.js';
import type { CallCommand, CallState } from '../../bluetooth/hfp/call-events.js';
import type { Page, Read } from '../../bluetooth/pbap/events.js';
import {
  type Outcome,
  type Received,
  type Send,
  sendMessage,
  type Withdraw,
} from '../../ibus/events.js';
import type { Displays, Screen } from '../display/events.js';
import type { Selection, TelephoneOn } from './events.js';
import {
  choiceMessages,
  digitsMessage,
  ENTRIES_ON_PAGE,
  listMessages,
  type ListPage,
  OPEN_DIAL_PAD,
  type PageKey,
  pageKeyOf,
} from './page-messages.js';

const READER = 'monitor';
const TELEPHONE_PAGE = 0x0c;
/** The start of the `replace` key of each frame, so that all can be taken back at once. */
const FRAMES = 'telephone.page.';

export interface PagesContext {
  digits: string;
  offset: number;
  entries: PhonebookEntry[];
  chosenRow?: number;
  hasCall: boolean;
  hasOldLayout: boolean;
  charset: Charset;
}

type InputEvent =
  | Received<'menuOpened' | 'menuButton' | 'dial'>
  | Outcome
  | Page
  | CallState
  | Displays
  | Screen
  | TelephoneOn;

function keyIn(event: InputEvent): PageKey | undefined {
  assertEvent(event, 'ibus.menuButton');
  return event.src !== Address.MID && event.dst === Address.TEL ? pageKeyOf(event) : undefined;
}

function rowIn(event: InputEvent): number {
  const key = keyIn(event);
  return key?.is === 'entry' ? key.row : -1;
}

function edited(digits: string, key: PageKey | undefined): string {
  if (key?.is === 'digit') return (digits + key.digit).slice(0, MAX_NUMBER_LENGTH);
  if (key?.is === 'delete') return digits.slice(0, -1);
  // The press that began the hold has already written a zero.
  if (key?.is === 'plus') return digits === '0' ? '+' : digits;
  return '';
}

const text = (message: Parameters<typeof sendMessage>[0], part: string | number): Send =>
  sendMessage(message, { priority: 'text', replace: `${FRAMES}${part}` });

export const pagesSetup = setup({
  types: {
    input: {} as Pick<PagesContext, 'charset'>,
    context: {} as PagesContext,
    events: {} as InputEvent,
    emitted: {} as Send | Withdraw | Read | Selection | CallCommand,
  },
  guards: {
    isOn: ({ event }) => {
      assertEvent(event, 'telephone.on');
      return event.on;
    },
    opensTelephone: ({ event }) => {
      assertEvent(event, 'ibus.menuOpened');
      return event.page === TELEPHONE_PAGE;
    },
    hasOldLayout: ({ context }) => context.hasOldLayout,
    hasLostScreen: ({ event }) => {
      assertEvent(event, 'car.screen');
      return event.owner !== 'telephone';
    },
    isKey: ({ event }, kinds: readonly PageKey['is'][]) =>
      kinds.some((kind) => kind === keyIn(event)?.is),
    isTone: ({ context, event }) => context.hasCall && keyIn(event)?.is === 'digit',
    isEntry: ({ context, event }) => rowIn(event) in context.entries,
    isChosenEntry: ({ context, event }) => rowIn(event) === context.chosenRow,
    isPageOf: ({ event }, list: PhonebookList) => {
      assertEvent(event, 'phonebook.page');
      return event.reader === READER && event.list === list;
    },
    lostEntries: ({ event }) => {
      assertEvent(event, 'ibus.outcome');
      return event.tag === FRAMES && event.outcome === 'failed';
    },
    startsOrEndsCall: ({ context, event }) => {
      assertEvent(event, 'call.state');
      return context.hasCall !== event.calls.length > 0;
    },
  },
  actions: {
    noteCalls: assign(({ event }) => {
      assertEvent(event, 'call.state');
      return { hasCall: event.calls.length > 0 };
    }),
    noteLayout: assign(({ event }) => {
      assertEvent(event, 'car.displays');
      return { hasOldLayout: event.layout === 'old' };
    }),
    forget: enqueueActions(({ enqueue }) => {
      enqueue.assign({ digits: '', entries: [], chosenRow: undefined });
      enqueue.emit({ type: 'ibus.withdraw', prefix: FRAMES });
      enqueue.emit({ type: 'telephone.selection', from: 'monitor' });
    }),
    drawDialPad: emit(text(OPEN_DIAL_PAD, 'dialPad')),
    editDigits: assign({ digits: ({ context, event }) => edited(context.digits, keyIn(event)) }),
    takeNumber: assign(({ event }) => {
      assertEvent(event, 'phonebook.page');
      return { offset: event.offset, digits: event.entries[0]?.number ?? '' };
    }),
    showDigits: enqueueActions(({ context: { digits }, enqueue }) => {
      enqueue.emit(text(digitsMessage(digits), 'digits'));
      const party = digits === '' ? undefined : { number: digits };
      enqueue.emit({ type: 'telephone.selection', from: 'monitor', party });
    }),
    sendTone: emit(({ event }) => ({
      type: 'call.sendTones' as const,
      digits: edited('', keyIn(event)),
    })),
    read: emit(
      ({ context, event }, { list, fromHere }: { list: PhonebookList; fromHere?: true }): Read => {
        const key = event.type === 'ibus.menuButton' ? keyIn(event) : undefined;
        const count = list === 'recent' ? 1 : ENTRIES_ON_PAGE;
        const offset = fromHere ? context.offset + (key?.is === 'turn' ? key.by * count : 0) : 0;
        return { type: 'phonebook.read', reader: READER, list, offset, count };
      },
    ),
    drawList: enqueueActions(({ context, event, enqueue }, list: ListPage) => {
      assertEvent(event, 'phonebook.page');
      enqueue.assign({ offset: event.offset, entries: event.entries });
      const labels = event.entries.map(({ name, number }) => name || number);
      for (const [pair, message] of listMessages(list, labels, context.charset).entries()) {
        enqueue.emit({ ...text(message, pair), tag: FRAMES });
      }
    }),
    choose: enqueueActions(({ context, event, enqueue }, list: ListPage) => {
      const { name = '', number = '' } = context.entries[rowIn(event)] ?? {};
      enqueue.assign({ chosenRow: rowIn(event) });
      enqueue.emit({ type: 'telephone.selection', from: 'monitor', party: { number } });
      for (const [row, message] of choiceMessages(
        list,
        { name, number },
        context.charset,
      ).entries()) {
        enqueue.emit(text(message, `choice${row}`));
      }
    }),
    dial: emit(({ context, event }) => ({
      type: 'call.dial' as const,
      number:
        event.type === 'ibus.dial' ? event.number : (context.entries[rowIn(event)]?.number ?? ''),
    })),
  },
});
