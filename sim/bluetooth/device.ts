import { and, assertEvent, assign, emit, enqueueActions, setup } from 'xstate';

import type { Profile } from '../../machines/bluetooth/connection/events.js';
import type { BluetoothError } from '../../machines/bluetooth/outcome.js';
import { type Notice, notice } from '../../machines/kernel/events.js';
import { decodeClassOfDevice } from '../../protocols/bluetooth/class-of-device.js';
import { encodeEir } from '../../protocols/bluetooth/eir.js';
import type { Identity } from './identities.js';
import type { Inquiry, LinkMessage, LinkReport } from './piconet.js';

const PAGE_TIMEOUT_MS = 5_120;
/** How long a link outlasts the last packet. */
export const SUPERVISION_TIMEOUT_MS = 2_000;

/** What the device's owner can do. */
export type DeviceAction =
  | { type: 'device.connect' }
  | { type: 'device.disconnect' }
  /** Forgets the car, and pairs with it anew. */
  | { type: 'device.pair' }
  | { type: 'device.leave' }
  | { type: 'device.return' };

type Unlink = 'local' | 'remote' | 'lost';

/** The radio of a phone or of headphones: its link, its bond and its profiles. */
export const simulatedDeviceMachine = setup({
  types: {
    input: {} as { identity: Identity; bonded: boolean },
    context: {} as { identity: Identity; bonded: boolean; profiles: Profile[] },
    events: {} as DeviceAction | Inquiry | LinkMessage,
    emitted: {} as LinkReport | Notice,
  },
  guards: {
    isForUs: ({ context, event }) => {
      assertEvent(event, [
        'piconet.page',
        'piconet.open',
        'piconet.close',
        'piconet.pair',
        'piconet.pairingAnswer',
      ]);
      return event.address === context.identity.address;
    },
    isFound: ({ context, event }) =>
      event.type === 'piconet.inquiry' &&
      (!event.limited ||
        decodeClassOfDevice(context.identity.classOfDevice).services.includes('limitedDiscovery')),
    isBonded: ({ context }) => context.bonded,
    isLink: ({ event }) => event.type === 'piconet.close' && event.profile === 'link',
    isRefusal: ({ event }) => event.type === 'piconet.pairingAnswer' && !event.accept,
    isWrongCode: ({ context, event }) =>
      event.type === 'piconet.pairingAnswer' &&
      event.code !== undefined &&
      event.code.reveal() !== context.identity.code,
  },
  actions: {
    answerInquiry: emit(({ context: { identity } }) => ({
      type: 'peer.inquiryResponse' as const,
      address: identity.address,
      classOfDevice: identity.classOfDevice,
      rssi: identity.rssi,
      eir: encodeEir({ name: identity.name, uuids: identity.uuids }),
    })),
    say: emit(({ context }, type: 'peer.page' | 'peer.pairingRequest' | 'peer.faded') => ({
      type,
      address: context.identity.address,
    })),
    link: enqueueActions(({ context: { identity }, enqueue }) => {
      enqueue.emit({ type: 'peer.linked', address: identity.address, identity });
      enqueue.emit(notice('info', `${identity.name} connects`));
    }),
    unlink: enqueueActions(({ context: { identity, profiles }, enqueue }, reason: Unlink) => {
      const { address, name } = identity;
      enqueue.emit({ type: 'peer.unlinked', address, reason });
      for (const profile of profiles) {
        enqueue.emit({ type: 'sim.profile', address, profile, up: false });
      }
      enqueue.emit(
        notice('info', `${name} ${reason === 'lost' ? 'is out of reach' : 'disconnects'}`),
      );
      enqueue.assign({ profiles: [] });
    }),
    openAll: enqueueActions(({ context: { identity }, enqueue }) => {
      for (const profile of identity.profiles) {
        enqueue.emit({ type: 'sim.profile', address: identity.address, profile, up: true });
      }
      enqueue.assign({ profiles: identity.profiles });
    }),
    open: enqueueActions(({ context: { identity, bonded, profiles }, event, enqueue }) => {
      assertEvent(event, 'piconet.open');
      const { address, profile } = event;
      if (profiles.includes(profile)) return;
      if (!bonded || !identity.profiles.includes(profile)) {
        const error = bonded ? 'not-implemented' : 'authentication-failed';
        return enqueue.emit({ type: 'peer.refused', address, profile, error });
      }
      enqueue.emit({ type: 'sim.profile', address, profile, up: true });
      enqueue.assign({ profiles: [...profiles, profile] });
    }),
    close: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'piconet.close');
      const { address, profile } = event;
      if (!context.profiles.includes(profile)) return;
      enqueue.emit({ type: 'sim.profile', address, profile, up: false });
      enqueue.assign({ profiles: context.profiles.filter((other) => other !== profile) });
    }),
    forgetCar: assign({ bonded: false }),
    endPairing: enqueueActions(({ context, enqueue }, error: BluetoothError | null) => {
      enqueue.emit({
        type: 'peer.paired',
        address: context.identity.address,
        ...(error && { error }),
      });
      enqueue.assign({ bonded: !error });
    }),
  },
  delays: { page: PAGE_TIMEOUT_MS, supervision: SUPERVISION_TIMEOUT_MS },
}).createMachine({
  id: 'simulatedDevice',
  context: ({ input }) => ({ ...input, profiles: [] }),
  initial: 'standby',
  states: {
    standby: {
      on: {
        'piconet.inquiry': { guard: 'isFound', actions: 'answerInquiry' },
        'piconet.page': { guard: 'isForUs', target: 'linked' },
        'device.connect': 'calling',
        'device.pair': { target: 'calling', actions: 'forgetCar' },
        'device.leave': 'away',
      },
    },
    calling: {
      entry: { type: 'say', params: 'peer.page' },
      on: {
        'piconet.page': [
          { guard: and(['isForUs', 'isBonded']), target: 'linked.opening' },
          { guard: 'isForUs', target: 'linked.pairing' },
        ],
      },
      after: { page: 'standby' },
    },
    linked: {
      entry: 'link',
      on: {
        'piconet.open': { guard: 'isForUs', actions: 'open' },
        'piconet.close': [
          {
            guard: and(['isForUs', 'isLink']),
            target: 'standby',
            actions: { type: 'unlink', params: 'local' },
          },
          { guard: 'isForUs', actions: 'close' },
        ],
        'piconet.pair': { guard: 'isForUs', target: '.pairing' },
        'device.pair': '.pairing',
        'device.disconnect': { target: 'standby', actions: { type: 'unlink', params: 'remote' } },
        'device.leave': 'fading',
      },
      initial: 'idle',
      states: {
        idle: {},
        opening: { entry: 'openAll', always: 'idle' },
        pairing: {
          entry: { type: 'say', params: 'peer.pairingRequest' },
          on: {
            'piconet.pairingAnswer': [
              {
                guard: and(['isForUs', 'isRefusal']),
                target: 'unwanted',
                actions: { type: 'endPairing', params: 'rejected' },
              },
              {
                guard: and(['isForUs', 'isWrongCode']),
                target: 'unwanted',
                actions: { type: 'endPairing', params: 'authentication-failed' },
              },
              {
                guard: 'isForUs',
                target: 'opening',
                actions: { type: 'endPairing', params: null },
              },
            ],
          },
        },
        unwanted: { type: 'final' },
      },
      onDone: { target: 'standby', actions: { type: 'unlink', params: 'remote' } },
    },
    fading: {
      description: 'It answers nothing, and the car has not noticed yet.',
      entry: { type: 'say', params: 'peer.faded' },
      after: { supervision: { target: 'away', actions: { type: 'unlink', params: 'lost' } } },
    },
    away: { on: { 'device.return': 'standby' } },
  },
});
