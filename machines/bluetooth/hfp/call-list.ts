import { assertEvent, assign, emit, enqueueActions, setup } from 'xstate';

import {
  adoptListing,
  type CallIndicators,
  followIndicators,
  followResponseHold,
  identifyCaller,
  identifyWaitingCaller,
  NO_CALL,
} from '../../../protocols/bluetooth/hfp/call-tracking.js';
import type { Call } from '../../../protocols/bluetooth/hfp/calls.js';
import type { Found, LookUp } from '../pbap/events.js';
import {
  type CallList,
  type Completed,
  type HfpConnection,
  type Report,
  send,
  type Send,
} from './events.js';
import { isAtServiceLevel, isLinkDown } from './link-guards.js';

/** GSM's own limit: a conference of five, one held call and one waiting. */
export const MAX_CALLS = 7;
/** No indicator changes when one member leaves a conference, and BlueALSA can lose a line. */
const POLL_MS = 5_000;
/** Longer than any wait in the command queue. It matters only if the queue has started afresh. */
const LISTING_LIMIT_MS = 20_000;

interface Context {
  calls: Call[];
  indicators: CallIndicators;
  /** The lines so far of the phone's own list. */
  listed: Call[];
  counters: { refusedCalls: number };
}

type Event =
  | HfpConnection
  | Completed
  | Found
  | Report<'hfp.indicators' | 'hfp.listedCall' | 'hfp.responseHold'>
  | Report<'hfp.caller' | 'hfp.waitingCaller'>;

function indicatorsAfter({ indicators }: Context, event: Event): CallIndicators {
  assertEvent(event, 'hfp.indicators');
  const { call, callSetup, callHeld } = { ...indicators, ...event.values };
  return { call, callSetup, callHeld };
}

/** Knows the phone's calls: at once from its indicators, and then exactly from its own list. */
export const hfpCallListMachine = setup({
  types: {
    context: {} as Context,
    events: {} as Event,
    emitted: {} as CallList | Send | LookUp,
  },
  guards: {
    isAtServiceLevel,
    isLinkDown,
    hasCalls: ({ context }) => context.calls.length > 0,
    changesCalls: ({ context, event }) =>
      JSON.stringify(indicatorsAfter(context, event)) !== JSON.stringify(context.indicators),
    // Swapping two calls leaves `callheld` at 1, so the phone's repeating it is the only sign.
    repeatsHeld: ({ event }) => {
      assertEvent(event, 'hfp.indicators');
      return event.values.callHeld === 1 && event.values.call === undefined;
    },
    changedHold: ({ event }) => {
      assertEvent(event, 'hfp.completed');
      return event.kind === 'hold';
    },
    endsListing: ({ event }) => {
      assertEvent(event, 'hfp.completed');
      return event.kind === 'listCalls';
    },
    gaveListing: ({ event }) => {
      assertEvent(event, 'hfp.completed');
      return event.kind === 'listCalls' && event.outcome === 'ok';
    },
    isListingFull: ({ context }) => context.listed.length >= MAX_CALLS,
  },
  actions: {
    forget: assign({ calls: [], indicators: NO_CALL }),
    follow: assign(({ context, event }) => {
      if (event.type === 'hfp.responseHold')
        return { calls: followResponseHold(context.calls, event.action) };
      const indicators = indicatorsAfter(context, event);
      return { indicators, calls: followIndicators(context.calls, context.indicators, indicators) };
    }),
    identify: assign(({ context: { calls }, event }) => {
      if (event.type === 'hfp.caller') return { calls: identifyCaller(calls, event) };
      assertEvent(event, 'hfp.waitingCaller');
      return { calls: identifyWaitingCaller(calls, event) };
    }),
    name: assign(({ context, event }) => {
      assertEvent(event, 'phonebook.found');
      const named = (call: Call): Call =>
        call.number === event.number ? { name: event.name, ...call } : call;
      return { calls: context.calls.map(named) };
    }),
    startListing: assign({ listed: [] }),
    collect: assign(({ context: { listed }, event }) => {
      assertEvent(event, 'hfp.listedCall');
      return { listed: [...listed.filter(({ index }) => index !== event.call.index), event.call] };
    }),
    countRefused: assign(({ context }) => ({
      counters: { refusedCalls: context.counters.refusedCalls + 1 },
    })),
    adoptListing: assign(({ context: { calls, listed, indicators } }) => ({
      // An internet call may show in the indicators alone.
      calls: adoptListing(
        calls,
        listed.length > 0 ? listed : followIndicators([], NO_CALL, indicators),
      ),
    })),
    askIndicators: emit(send({ kind: 'readIndicators' })),
    askCalls: emit(send({ kind: 'listCalls' })),
    report: emit(({ context }) => ({ type: 'hfp.calls' as const, calls: context.calls })),
    reportOffline: emit({ type: 'hfp.calls' }),
    lookUpNames: enqueueActions(({ context, enqueue }) => {
      for (const { number, name } of context.calls) {
        if (number && !name) enqueue.emit({ type: 'phonebook.lookUp', number });
      }
    }),
  },
  delays: { poll: POLL_MS, listingLimit: LISTING_LIMIT_MS },
}).createMachine({
  id: 'hfpCallList',
  context: { calls: [], indicators: NO_CALL, listed: [], counters: { refusedCalls: 0 } },
  initial: 'offline',
  states: {
    offline: {
      entry: ['forget', 'reportOffline'],
      on: { 'hfp.connection': { guard: 'isAtServiceLevel', target: 'online' } },
    },
    online: {
      description: 'It begins by asking, since a call may already be in progress.',
      entry: 'askIndicators',
      initial: 'listing',
      on: {
        'hfp.connection': { guard: 'isLinkDown', target: 'offline' },
        'hfp.caller': { actions: ['identify', 'report', 'lookUpNames'] },
        'hfp.waitingCaller': { actions: ['identify', 'report', 'lookUpNames'] },
        'hfp.responseHold': { actions: ['follow', 'report'] },
        'phonebook.found': { actions: ['name', 'report'] },
      },
      states: {
        listing: {
          entry: ['startListing', 'askCalls'],
          initial: 'current',
          on: {
            'hfp.indicators': {
              guard: 'changesCalls',
              target: '.outdated',
              actions: ['follow', 'report'],
            },
          },
          after: { listingLimit: 'settled' },
          states: {
            current: {
              on: {
                'hfp.listedCall': [
                  { guard: 'isListingFull', actions: 'countRefused' },
                  { actions: 'collect' },
                ],
                'hfp.completed': [
                  {
                    guard: 'gaveListing',
                    target: '#hfpCallList.online.settled',
                    actions: 'adoptListing',
                  },
                  { guard: 'endsListing', target: '#hfpCallList.online.settled' },
                ],
              },
            },
            outdated: {
              description: 'The calls changed while the phone was listing them.',
              on: {
                'hfp.completed': {
                  guard: 'endsListing',
                  target: '#hfpCallList.online.listing',
                  reenter: true,
                },
              },
            },
          },
        },
        settled: {
          entry: ['report', 'lookUpNames'],
          initial: 'quiet',
          on: {
            'hfp.indicators': [
              { guard: 'changesCalls', target: 'listing', actions: ['follow', 'report'] },
              { guard: 'repeatsHeld', target: 'listing' },
            ],
            'hfp.completed': { guard: 'changedHold', target: 'listing' },
          },
          states: {
            quiet: { always: { guard: 'hasCalls', target: 'watching' } },
            watching: {
              after: { poll: { target: '#hfpCallList.online.listing', actions: 'askIndicators' } },
            },
          },
        },
      },
    },
  },
});
