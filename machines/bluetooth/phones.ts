import { and, assertEvent, assign, emit, enqueueActions, not, setup } from 'xstate';

import type { Address } from '../../protocols/bluetooth/address.js';
import { printable } from '../../protocols/kernel/printable.js';
import type { Changer, Ignition } from '../car/radio/events.js';
import type { TelephoneEngaged } from '../car/telephone/events.js';
import { type BackOff, backOffDelay } from '../kernel/back-off.js';
import { type Notice, notice, type Save, type Stored } from '../kernel/events.js';
import type { PlayerChanged } from './avrcp/events.js';
import {
  type ConnectionChanged,
  type ConnectionClosed,
  type ConnectionCommand,
  connectionId,
  type Profile,
} from './connection/events.js';
import { trackConnections } from './connection/open-connections.js';
import type { CurrentPhone, DeviceCommand } from './events.js';
import type { AdapterChanged, DevicesChanged } from './gap/events.js';
import { byPreference, isUp, linkedPhones, type PhoneList, usedLast } from './phone-list.js';

const RECONNECT_BACK_OFF: BackOff = { firstMs: 1_000, longestMs: 30_000 };
/** A phone that calls the car opens its own profiles. Two attempts at once would collide. */
const SETTLE_MS = 4_000;
/** A stalled engine or a quick stop keeps the connection. */
export const LINGER_MS = 10_000;
/** Longer than the connection's own time-outs, in case its actor was never made. */
const ATTEMPT_LIMIT_MS = 60_000;
/** With the key out, the car stops calling after so many attempts. */
export const MAX_PARKED_ATTEMPTS = 4;

interface Sections {
  bluetooth: { recentPhones: Address[] };
}

interface Context extends PhoneList {
  /** The phone that is connected, or being called. */
  phone: Address;
  keyIsIn: boolean;
  changerIsSelected: boolean;
  hasAdapter: boolean;
  inCall: boolean;
  failures: number;
  newLinks: number;
}

/** Chooses the current phone, and keeps it connected while the key is in. */
export const phonesMachine = setup({
  types: {
    context: {} as Context,
    events: {} as
      | DeviceCommand
      | DevicesChanged
      | AdapterChanged
      | ConnectionChanged
      | ConnectionClosed
      | PlayerChanged
      | Ignition
      | Changer
      | TelephoneEngaged
      | Stored<Sections>,
    emitted: {} as CurrentPhone | ConnectionCommand | Save<Sections> | Notice,
  },
  guards: {
    keyGoesIn: ({ context, event }) =>
      event.type === 'car.ignition' && event.position !== 'off' && !context.keyIsIn,
    keyComesOut: ({ context, event }) =>
      event.type === 'car.ignition' && event.position === 'off' && context.keyIsIn,
    keyIsIn: ({ context }) => context.keyIsIn,
    radioHasLeft: ({ context }) => !context.changerIsSelected,
    notInCall: ({ context }) => !context.inCall,
    changerSelected: ({ event }) => event.type === 'car.changer' && event.selected,
    canCall: ({ context }) => context.hasAdapter && context.phones.length > 0,
    anyIsLinked: ({ context }) => linkedPhones(context).length > 0,
    isLinked: ({ context }) => linkedPhones(context).includes(context.phone),
    hasSound: ({ context }) => isUp(context, 'a2dpSink', context.phone),
    namesPhone: ({ context, event }) => {
      assertEvent(event, 'bluetooth.connect');
      return context.phones.some(({ address }) => address === event.address);
    },
    namesCurrent: ({ context, event }) => {
      assertEvent(event, ['bluetooth.disconnect', 'avrcp.player']);
      return event.address === context.phone;
    },
    namesLinked: ({ context, event }) => {
      assertEvent(event, ['bluetooth.connect', 'avrcp.player']);
      return linkedPhones(context).includes(event.address);
    },
    startsPlaying: ({ event }) =>
      event.type === 'avrcp.player' &&
      event.changed.includes('status') &&
      event.player.status === 'playing',
    linkCloses: ({ context, event }) => {
      assertEvent(event, 'connection.closed');
      return event.id === connectionId('link', context.phone);
    },
    soundCloses: ({ context, event }) => {
      assertEvent(event, 'connection.closed');
      return event.id === connectionId('a2dpSink', context.phone);
    },
    byPhonesChoice: ({ event }) => event.type === 'connection.closed' && event.reason === 'remote',
    bondIsGone: ({ event }) =>
      event.type === 'connection.closed' && event.reason === 'authentication-failed',
    needsNewLink: ({ context, event }) =>
      event.type === 'connection.closed' &&
      ['failed', 'timeout'].includes(event.reason) &&
      context.newLinks === 0,
    triedEnough: ({ context }) => !context.keyIsIn && context.failures >= MAX_PARKED_ATTEMPTS,
  },
  actions: {
    noteFact: assign(({ context, event }) => {
      switch (event.type) {
        case 'car.ignition':
          return { keyIsIn: event.position !== 'off' };
        case 'car.changer':
          return { changerIsSelected: event.selected };
        case 'bluetooth.adapter':
          return { hasAdapter: event.adapter !== undefined };
        case 'telephone.engaged':
          return { inCall: event.engaged };
        case 'store.changed':
          return { recent: event.state.bluetooth?.recentPhones ?? [] };
        case 'bluetooth.devices': {
          const phones = event.devices.filter(({ kind, paired }) => paired && kind === 'phone');
          return { phones: phones.map(({ address, name }) => ({ address, name })) };
        }
        default:
          assertEvent(event, ['connection.changed', 'connection.closed']);
          return { up: trackConnections(context.up, event) };
      }
    }),
    chooseNamed: assign(({ event }) => {
      assertEvent(event, ['bluetooth.connect', 'avrcp.player']);
      return { phone: event.address, failures: 0 };
    }),
    chooseLinked: assign({ phone: ({ context }) => linkedPhones(context)[0] ?? '' }),
    chooseAfresh: assign({ phone: '', failures: 0, newLinks: 0 }),
    chooseKnown: assign(({ context }) => {
      const known = byPreference(context);
      return { phone: known.includes(context.phone) ? context.phone : (known[0] ?? '') };
    }),
    chooseNext: assign(({ context }) => {
      const known = byPreference(context);
      return { phone: known[known.indexOf(context.phone) + 1] ?? '' };
    }),
    countFailure: assign({ failures: ({ context }) => context.failures + 1 }),
    forgetFailures: assign({ failures: 0 }),
    countNewLink: assign({ newLinks: ({ context }) => context.newLinks + 1 }),
    forgetNewLinks: assign({ newLinks: 0 }),
    open: enqueueActions(({ context, enqueue }, profile: Profile) => {
      if (isUp(context, profile, context.phone)) return;
      enqueue.emit({ type: 'connection.open', id: connectionId(profile, context.phone) });
    }),
    hangUp: enqueueActions(({ context, enqueue }) => {
      const links = linkedPhones(context).map((address) => connectionId('link', address));
      for (const id of links) enqueue.emit({ type: 'connection.close', id });
      enqueue.assign({ up: context.up.filter((id) => !links.includes(id)) });
    }),
    passOn: emit(({ event }) => {
      assertEvent(event, ['bluetooth.connect', 'bluetooth.disconnect']);
      const type = event.type === 'bluetooth.connect' ? 'connection.open' : 'connection.close';
      return { type, id: connectionId('link', event.address) } as const;
    }),
    reportPhone: enqueueActions(({ context, enqueue }) => {
      const phone = context.phones.find(({ address }) => address === context.phone);
      const recentPhones = usedLast(context, context.phone);
      enqueue.emit({ type: 'bluetooth.phone', phone });
      enqueue.emit({ type: 'store.save', changes: { bluetooth: { recentPhones } } });
      enqueue.emit(notice('info', `${printable(phone?.name ?? context.phone)} is connected`));
    }),
    reportNoPhone: emit({ type: 'bluetooth.phone' }),
    adviseToPair: emit(({ context: { phone, failures } }) =>
      notice(failures === 0 ? 'warn' : 'debug', `${phone} no longer knows the car; pair it again`),
    ),
    explain: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'connection.closed');
      const level = context.failures === 0 ? 'warn' : 'debug';
      enqueue.emit(notice(level, `No music from the phone: ${event.detail ?? event.reason}`));
    }),
  },
  delays: {
    backOff: ({ context }) => backOffDelay(context.failures, RECONNECT_BACK_OFF),
    settle: SETTLE_MS,
    linger: LINGER_MS,
    attempt: ATTEMPT_LIMIT_MS,
  },
}).createMachine({
  id: 'phones',
  context: {
    phones: [],
    recent: [],
    up: [],
    phone: '',
    keyIsIn: false,
    changerIsSelected: false,
    hasAdapter: false,
    inCall: false,
    failures: 0,
    newLinks: 0,
  },
  meta: { ownerEvents: ['bluetooth.connect', 'bluetooth.disconnect'] },
  initial: 'away',
  on: {
    'car.ignition': { actions: 'noteFact' },
    'car.changer': { actions: 'noteFact' },
    'bluetooth.adapter': { actions: 'noteFact' },
    'bluetooth.devices': { actions: 'noteFact' },
    'telephone.engaged': { actions: 'noteFact' },
    'store.changed': { actions: 'noteFact' },
    'connection.changed': { actions: 'noteFact' },
    'connection.closed': { actions: 'noteFact' },
    'bluetooth.connect': [
      { guard: 'namesPhone', target: '.away.searching', actions: ['hangUp', 'chooseNamed'] },
      { actions: 'passOn' },
    ],
    'bluetooth.disconnect': { actions: 'passOn' },
  },
  states: {
    away: {
      entry: 'reportNoPhone',
      always: { guard: 'anyIsLinked', target: 'connected', actions: 'chooseLinked' },
      initial: 'resting',
      states: {
        resting: {
          description: 'Calls no phone, but takes one that calls.',
          entry: 'chooseAfresh',
          on: {
            'car.ignition': { guard: 'keyGoesIn', target: 'searching', actions: 'noteFact' },
            'car.changer': { guard: 'changerSelected', target: 'searching', actions: 'noteFact' },
          },
        },
        searching: {
          on: { 'car.ignition': { guard: 'keyComesOut', target: 'resting', actions: 'noteFact' } },
          initial: 'unable',
          states: {
            unable: {
              description: 'There is no adapter, or no paired phone.',
              always: { guard: 'canCall', target: 'calling' },
            },
            calling: {
              entry: ['chooseKnown', { type: 'open', params: 'link' }],
              on: {
                'connection.closed': [
                  {
                    guard: and(['linkCloses', 'bondIsGone']),
                    target: 'backingOff',
                    actions: ['adviseToPair', 'chooseNext'],
                  },
                  { guard: 'linkCloses', target: 'backingOff', actions: 'chooseNext' },
                ],
              },
              after: { attempt: 'backingOff' },
            },
            backingOff: {
              entry: 'countFailure',
              after: {
                backOff: [
                  { guard: 'triedEnough', target: '#phones.away.resting' },
                  { target: 'unable' },
                ],
              },
            },
          },
        },
      },
    },
    connected: {
      entry: ['reportPhone', 'forgetFailures'],
      always: [
        { guard: and([not('isLinked'), 'keyIsIn']), target: 'away.searching.backingOff' },
        { guard: not('isLinked'), target: 'away' },
      ],
      on: {
        'connection.closed': {
          guard: and(['linkCloses', 'byPhonesChoice']),
          target: 'away',
          actions: 'noteFact',
        },
        'bluetooth.disconnect': { guard: 'namesCurrent', target: 'away', actions: 'hangUp' },
        'bluetooth.connect': {
          guard: 'namesLinked',
          target: 'connected',
          reenter: true,
          actions: 'chooseNamed',
        },
        'avrcp.player': {
          description: 'Of two connected phones, the one that starts to play is heard.',
          guard: and(['startsPlaying', 'namesLinked', not('namesCurrent'), 'notInCall']),
          target: 'connected',
          reenter: true,
          actions: 'chooseNamed',
        },
        'car.ignition': { guard: 'keyComesOut', target: '.lingering', actions: 'noteFact' },
      },
      initial: 'settling',
      states: {
        settling: { after: { settle: 'opening' } },
        opening: {
          entry: { type: 'open', params: 'a2dpSink' },
          always: { guard: 'hasSound', target: 'ready' },
          on: {
            'connection.closed': [
              {
                description: 'BlueZ before 5.72 spoils the first link after a pairing.',
                guard: and(['soundCloses', 'needsNewLink', 'notInCall']),
                target: '#phones.away.searching.backingOff',
                actions: ['countNewLink', 'hangUp'],
              },
              {
                guard: 'soundCloses',
                target: 'soundless',
                actions: 'explain',
              },
            ],
          },
          after: { attempt: 'soundless' },
        },
        ready: {
          description:
            'AVRCP comes second: on its own, it makes both ends open the stream at once.',
          entry: ['forgetFailures', 'forgetNewLinks', { type: 'open', params: 'avrcp' }],
          always: { guard: not('hasSound'), target: 'soundless' },
        },
        soundless: {
          entry: 'countFailure',
          always: { guard: 'hasSound', target: 'ready' },
          after: { backOff: 'opening' },
        },
        lingering: {
          description: 'A radio can play the changer with the key out.',
          always: { guard: 'keyIsIn', target: 'opening' },
          on: { 'car.changer': { target: 'lingering', reenter: true, actions: 'noteFact' } },
          after: { linger: { guard: 'radioHasLeft', target: '#phones.away', actions: 'hangUp' } },
        },
      },
    },
  },
});
