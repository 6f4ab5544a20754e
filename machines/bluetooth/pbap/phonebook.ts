import { assertEvent, assign, emit, enqueueActions, setup } from 'xstate';

import type { Address } from '../../../protocols/bluetooth/address.js';
import type { PhonebookFolder } from '../../../protocols/bluetooth/pbap/phonebook.js';
import { backOffDelay } from '../../kernel/back-off.js';
import { notice, type Notice } from '../../kernel/events.js';
import type { CallState } from '../hfp/call-events.js';
import type { HfpConnection } from '../hfp/events.js';
import { isAtServiceLevel, isLinkDown } from '../hfp/link-guards.js';
import type {
  PhonebookSizes,
  PhonebookState,
  Pulled,
  PullFailed,
  Refresh,
  Transfer,
} from './events.js';

/** Few, since each may ask the phone's owner for permission. */
export const MAX_DOWNLOAD_ATTEMPTS = 3;
/** obexd waits only 10 s for an answer, so this leaves a person two minutes to allow access. */
export const MAX_UNANSWERED_ATTEMPTS = 12;
const DOWNLOAD_LIMIT_MS = 300_000;
const RETRY = { firstMs: 10_000, longestMs: 60_000 };
/** A phone writes a call into its history a moment after the call has ended. */
const HISTORY_DELAY_MS = 3_000;

const NO_ENTRIES = { contacts: 0, top: 0, recent: 0 };

interface Context {
  address: Address;
  sizes: PhonebookSizes;
  attempts: number;
  counters: { refusedCards: number };
}

const pull = (folder: PhonebookFolder) => ({ type: 'pull', params: folder }) as const;
const report = (state: PhonebookState['state']) => ({ type: 'report', params: state }) as const;

/** Downloads the contacts of the hands-free phone, and forgets them when it leaves. */
export const phonebookMachine = setup({
  types: {
    context: {} as Context,
    events: {} as HfpConnection | CallState | Refresh | Pulled | PullFailed,
    emitted: {} as PhonebookState | Transfer | Notice,
  },
  guards: {
    isAtServiceLevel,
    isLinkDown,
    hasCalls: ({ event }) => {
      assertEvent(event, 'call.state');
      return event.calls.length > 0;
    },
    isIdle: ({ event }) => {
      assertEvent(event, 'call.state');
      return event.phase === 'idle';
    },
    mayAskAgain: ({ context, event }) => {
      assertEvent(event, 'phonebook.pullFailed');
      return event.unanswered === true && context.attempts < MAX_UNANSWERED_ATTEMPTS;
    },
    mayRetry: ({ context }) => context.attempts < MAX_DOWNLOAD_ATTEMPTS,
  },
  actions: {
    notePhone: assign(({ event }) => {
      assertEvent(event, 'hfp.connection');
      return { address: event.address };
    }),
    countAttempt: assign({ attempts: ({ context }) => context.attempts + 1 }),
    forgetAttempts: assign({ attempts: 0 }),
    clear: enqueueActions(({ enqueue }) => {
      enqueue.assign({ sizes: NO_ENTRIES, attempts: 0 });
      enqueue.emit({ type: 'phonebook.clear' });
    }),
    pull: emit(({ context: { address } }, folder: PhonebookFolder) => ({
      type: 'phonebook.pull' as const,
      address,
      folder,
    })),
    notePull: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'phonebook.pulled');
      const refusedCards = context.counters.refusedCards + event.refused;
      enqueue.assign({ sizes: event.sizes, counters: { refusedCards } });
      if (event.folder !== 'pb' || event.refused === 0) return;
      enqueue.emit(
        notice('warn', `The phonebook is too long: ${event.refused} cards are left out`),
      );
    }),
    report: emit(({ context: { sizes } }, state: PhonebookState['state']) => ({
      type: 'phonebook.state' as const,
      state,
      sizes,
    })),
    reportSize: emit(({ context }) =>
      notice('debug', `The phonebook has ${context.sizes.contacts} numbers`),
    ),
    reportFailure: emit(({ event }) => {
      const reason =
        event.type === 'phonebook.pullFailed' ? event.reason : 'the phone took too long';
      return notice('warn', `The phonebook could not be read: ${reason}`);
    }),
  },
  delays: {
    downloadLimit: DOWNLOAD_LIMIT_MS,
    retry: ({ context }) => backOffDelay(context.attempts, RETRY),
    historyDelay: HISTORY_DELAY_MS,
  },
}).createMachine({
  id: 'phonebook',
  context: { address: '', sizes: NO_ENTRIES, attempts: 0, counters: { refusedCards: 0 } },
  initial: 'empty',
  states: {
    empty: {
      entry: ['clear', report('empty')],
      on: {
        'hfp.connection': { guard: 'isAtServiceLevel', target: 'connected', actions: 'notePhone' },
      },
    },
    connected: {
      initial: 'downloading',
      on: {
        'hfp.connection': { guard: 'isLinkDown', target: 'empty' },
        'phonebook.refresh': { target: '.downloading', actions: 'forgetAttempts' },
      },
      states: {
        downloading: {
          entry: ['countAttempt', report('downloading')],
          initial: 'contacts',
          on: {
            'phonebook.pullFailed': [
              { guard: 'mayAskAgain', target: 'downloading', reenter: true },
              { guard: 'mayRetry', target: 'waiting' },
              { target: 'failed', actions: 'reportFailure' },
            ],
          },
          after: { downloadLimit: { target: 'failed', actions: 'reportFailure' } },
          states: {
            contacts: {
              entry: pull('pb'),
              on: { 'phonebook.pulled': { target: 'favourites', actions: 'notePull' } },
            },
            favourites: {
              description: 'Only phones with PBAP 1.2 have this folder.',
              entry: pull('fav'),
              on: {
                'phonebook.pulled': { target: 'history', actions: 'notePull' },
                'phonebook.pullFailed': 'history',
              },
            },
            history: {
              description: "A phone's owner may share the contacts and keep the calls back.",
              entry: pull('cch'),
              on: {
                'phonebook.pulled': { target: '#phonebook.connected.ready', actions: 'notePull' },
                'phonebook.pullFailed': '#phonebook.connected.ready',
              },
            },
          },
        },
        waiting: { after: { retry: 'downloading' } },
        failed: { entry: report('failed') },
        ready: {
          entry: [report('ready'), 'reportSize'],
          initial: 'current',
          on: {
            'call.state': { guard: 'hasCalls', target: '.inCall' },
            'phonebook.pulled': { actions: ['notePull', report('ready')] },
          },
          states: {
            current: {},
            inCall: { on: { 'call.state': { guard: 'isIdle', target: 'afterCall' } } },
            afterCall: { after: { historyDelay: { target: 'current', actions: pull('cch') } } },
          },
        },
      },
    },
  },
});
