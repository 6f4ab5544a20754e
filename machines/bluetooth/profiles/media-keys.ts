import { and, assertEvent, assign, emit, enqueueActions, setup } from 'xstate';

import type { Address as DeviceAddress } from '../../../protocols/bluetooth/address.js';
import { type MediaKey, mediaKeyReport } from '../../../protocols/bluetooth/profiles/keys.js';
import { Address } from '../../../protocols/ibus/address.js';
import type { ButtonAction } from '../../../protocols/ibus/messages/wheel.js';
import type { Browsing } from '../../car/display/events.js';
import type { Changer, Sound } from '../../car/radio/events.js';
import type { Received } from '../../ibus/events.js';
import type { CurrentPhone } from '../events.js';
import type { HidDeviceCall, HidDeviceReport } from './hid-events.js';

/** The wheel reports a hold within a second, so by now its release has been lost. */
const PRESS_LIMIT_MS = 3_000;
const WIND_LIMIT_MS = 60_000;

export interface MediaKeysContext {
  host?: DeviceAddress;
  lastHost?: DeviceAddress;
  phone?: DeviceAddress;
  changerSelected: boolean;
  browsing: boolean;
  owner: Sound['owner'];
  /** The key that the host takes to be down. */
  down?: MediaKey;
}

type InputEvent =
  Received<'wheelButton'> | HidDeviceReport | CurrentPhone | Changer | Sound | Browsing;

function factsIn(event: InputEvent): Partial<MediaKeysContext> {
  switch (event.type) {
    case 'hidDevice.changed':
      return { host: event.host, ...(event.host && { lastHost: event.host }) };
    case 'bluetooth.phone':
      return { phone: event.phone?.address };
    case 'car.changer':
      return { changerSelected: event.selected };
    case 'car.sound':
      return { owner: event.owner };
    case 'menu.browsing':
      return { browsing: event.active };
    default:
      return {};
  }
}

const targetOf = ({ host, lastHost, phone }: MediaKeysContext) => host ?? lastHost ?? phone;

function isNext(event: InputEvent): boolean {
  assertEvent(event, 'ibus.wheelButton');
  return event.button === 'next';
}

const send = (key?: MediaKey) =>
  ({ type: 'hidDevice.sendReport', data: mediaKeyReport(key) }) as const;
const wheel = (action: ButtonAction) => ({ type: 'isWheel', params: action }) as const;

/** The wheel's next and previous as the keys of a HID device: a tap skips, and a hold winds. */
export const mediaKeysMachine = setup({
  types: {
    context: {} as MediaKeysContext,
    events: {} as InputEvent,
    emitted: {} as HidDeviceCall,
  },
  guards: {
    isWheel: ({ event }, action: ButtonAction) =>
      event.type === 'ibus.wheelButton' &&
      event.dst === Address.RAD &&
      event.button !== 'talk' &&
      event.action === action,
    // The changer passes the same press to the current phone over AVRCP, which would skip twice.
    isForHost: ({ context }) =>
      context.owner === 'music' &&
      !context.browsing &&
      !(context.changerSelected && targetOf(context) === context.phone),
    hasHost: ({ context }) => context.host !== undefined,
  },
  actions: {
    note: assign(({ event }) => factsIn(event)),
    callHost: enqueueActions(({ context, enqueue }) => {
      const address = targetOf(context);
      if (address) enqueue.emit({ type: 'hidDevice.connect', address });
    }),
    skip: emit(({ event }) => send(isNext(event) ? 'next' : 'previous')),
    wind: enqueueActions(({ event, enqueue }) => {
      const down = isNext(event) ? 'fastForward' : 'rewind';
      enqueue.assign({ down });
      enqueue.emit(send(down));
    }),
    letGo: enqueueActions(({ enqueue }) => {
      enqueue.assign({ down: undefined });
      enqueue.emit(send());
    }),
    tellKeys: emit(({ context }) => ({
      type: 'hidDevice.respond' as const,
      response: mediaKeyReport(context.down),
    })),
  },
  delays: { pressLimit: PRESS_LIMIT_MS, windLimit: WIND_LIMIT_MS },
}).createMachine({
  id: 'mediaKeys',
  context: { changerSelected: false, browsing: false, owner: 'music' },
  initial: 'up',
  on: {
    'hidDevice.changed': { actions: 'note' },
    'bluetooth.phone': { actions: 'note' },
    'car.changer': { actions: 'note' },
    'car.sound': { actions: 'note' },
    'menu.browsing': { actions: 'note' },
    'hidDevice.request': { actions: 'tellKeys' },
    'ibus.wheelButton': [
      { guard: and([wheel('press'), 'isForHost', 'hasHost']), target: '.pressed' },
      { guard: and([wheel('press'), 'isForHost']), actions: 'callHost' },
    ],
  },
  states: {
    up: {
      on: {
        'ibus.wheelButton': {
          description: 'If the hold was missed here, the host may still take the key to be down.',
          guard: and([wheel('release'), 'isForHost', 'hasHost']),
          actions: 'letGo',
        },
      },
    },
    pressed: {
      on: {
        'ibus.wheelButton': [
          { guard: wheel('release'), target: 'up', actions: ['skip', 'letGo'] },
          { guard: wheel('hold'), target: 'winding', actions: 'wind' },
        ],
      },
      after: { pressLimit: 'up' },
    },
    winding: {
      exit: 'letGo',
      on: { 'ibus.wheelButton': { guard: wheel('release'), target: 'up' } },
      after: { windLimit: 'up' },
    },
  },
});
