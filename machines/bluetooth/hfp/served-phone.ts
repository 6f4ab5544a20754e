import { assertEvent, assign, emit, enqueueActions, setup } from 'xstate';

import type { Address } from '../../../protocols/bluetooth/address.js';
import type { Settings } from '../../car/display/events.js';
import type { Ignition } from '../../car/radio/events.js';
import { backOffDelay } from '../../kernel/back-off.js';
import { notice, type Notice } from '../../kernel/events.js';
import {
  type ConnectionChanged,
  type ConnectionClosed,
  type ConnectionCommand,
  connectionId,
} from '../connection/events.js';
import type { CurrentPhone } from '../events.js';
import type { ServedPhone } from './events.js';

export const MAX_CONNECT_ATTEMPTS = 8;
/** The first wait lets a phone that is connecting every profile get there by itself. */
const RETRY = { firstMs: 500, longestMs: 30_000 };
/** Longer than a connection's own time-out, which normally ends the wait. */
const OPENING_LIMIT_MS = 60_000;
/** A link that ends sooner, as when BlueALSA's set-up fails, counts as a failed attempt. */
const STEADY_MS = 30_000;

interface Context {
  phone?: Address;
  enabled: boolean;
  parked: boolean;
  links: Partial<Record<Address, ConnectionChanged['state']>>;
  attempts: number;
  lastFailure: string;
}

type Event = CurrentPhone | Settings | Ignition | ConnectionChanged | ConnectionClosed;

const wantedPhone = ({ phone, enabled, parked }: Context): Address | undefined =>
  enabled && !parked ? phone : undefined;

function conditionIn(event: Event): Partial<Context> {
  if (event.type === 'bluetooth.phone') return { phone: event.phone?.address };
  if (event.type === 'car.settings') return { enabled: event.settings.hands_free };
  assertEvent(event, 'car.ignition');
  return { parked: event.position === 'off' };
}

const reconsider = {
  guard: 'changesCondition',
  target: '.choosing',
  actions: 'noteCondition',
} as const;

/**
 * Keeps a hands-free link to the current phone while the key is in, and to no other. A phone sends
 * its calls to any car that it is linked with, so a link that nobody serves would silence them.
 */
export const hfpPhoneMachine = setup({
  types: {
    context: {} as Context,
    events: {} as Event,
    emitted: {} as ServedPhone | ConnectionCommand | Notice,
  },
  guards: {
    changesCondition: ({ context, event }) =>
      Object.entries(conditionIn(event)).some(
        ([key, value]) => context[key as keyof Context] !== value,
      ),
    isHandsFreeLink: ({ event }) => {
      assertEvent(event, ['connection.changed', 'connection.closed']);
      return event.profile === 'hfp';
    },
    isWanted: ({ context }) => wantedPhone(context) !== undefined,
    isLinked: ({ context }) => context.links[context.phone ?? ''] === 'connected',
    isOwnLink: ({ context, event }) => {
      assertEvent(event, 'connection.closed');
      return event.id === connectionId('hfp', context.phone ?? '');
    },
    wasEndedOnPurpose: ({ context, event }) =>
      event.type === 'connection.closed' &&
      event.id === connectionId('hfp', context.phone ?? '') &&
      (event.reason === 'remote' || event.reason === 'local'),
    hasNoAttemptLeft: ({ context }) => context.attempts >= MAX_CONNECT_ATTEMPTS,
  },
  actions: {
    noteCondition: assign(({ event }) => ({ ...conditionIn(event), attempts: 0 })),
    noteLink: assign(({ context, event }) => {
      assertEvent(event, ['connection.changed', 'connection.closed']);
      const { [event.address]: _, ...links } = context.links;
      if (event.type === 'connection.closed') {
        return { links, lastFailure: event.detail ?? event.reason };
      }
      return { links: { ...links, [event.address]: event.state } };
    }),
    turnOthersAway: enqueueActions(({ context, enqueue }) => {
      // A phone's link can be up a moment before the phone is known to be the current one.
      if (context.enabled && !context.parked && !context.phone) return;
      for (const [address, state] of Object.entries(context.links)) {
        if (address === wantedPhone(context) || state === 'disconnecting') continue;
        enqueue.emit({ type: 'connection.close', id: connectionId('hfp', address) });
      }
    }),
    report: emit(({ context: { phone, links } }): ServedPhone => {
      const link = links[phone ?? ''] ?? 'disconnected';
      return { type: 'hfp.phone', address: phone, link };
    }),
    open: emit(({ context }) => ({
      type: 'connection.open' as const,
      id: connectionId('hfp', context.phone ?? ''),
    })),
    countAttempt: assign({ attempts: ({ context }) => context.attempts + 1 }),
    forgetAttempts: assign({ attempts: 0 }),
    reportGivingUp: emit(({ context }) =>
      notice('warn', `The phone did not connect for calls: ${context.lastFailure}`),
    ),
  },
  delays: {
    retry: ({ context }) => backOffDelay(context.attempts + 1, RETRY),
    openingLimit: OPENING_LIMIT_MS,
    steady: STEADY_MS,
  },
}).createMachine({
  id: 'hfpPhone',
  context: { enabled: true, parked: false, links: {}, attempts: 0, lastFailure: 'no answer' },
  initial: 'unwanted',
  on: {
    'bluetooth.phone': reconsider,
    'car.settings': reconsider,
    'car.ignition': reconsider,
    'connection.changed': {
      guard: 'isHandsFreeLink',
      actions: ['noteLink', 'report', 'turnOthersAway'],
    },
    'connection.closed': { guard: 'isHandsFreeLink', actions: ['noteLink', 'report'] },
  },
  states: {
    choosing: {
      entry: ['report', 'turnOthersAway'],
      always: [{ guard: 'isWanted', target: 'unlinked' }, { target: 'unwanted' }],
    },
    unwanted: { description: 'There is no phone, hands-free is off, or the key is out.' },
    unlinked: {
      initial: 'waiting',
      always: { guard: 'isLinked', target: 'linked' },
      states: {
        waiting: {
          always: { guard: 'hasNoAttemptLeft', target: 'resting', actions: 'reportGivingUp' },
          after: { retry: 'opening' },
        },
        opening: {
          entry: ['countAttempt', 'open'],
          on: {
            'connection.closed': {
              guard: 'isOwnLink',
              target: 'waiting',
              actions: ['noteLink', 'report'],
            },
          },
          after: { openingLimit: 'waiting' },
        },
        resting: {
          description:
            'The phone may still connect by itself. The next turn of the key asks again.',
        },
      },
    },
    linked: {
      after: { steady: { actions: 'forgetAttempts' } },
      on: {
        'connection.closed': [
          {
            guard: 'wasEndedOnPurpose',
            target: 'unlinked.resting',
            actions: ['noteLink', 'report'],
          },
          { guard: 'isOwnLink', target: 'unlinked', actions: ['noteLink', 'report'] },
        ],
      },
    },
  },
});
