import { assertEvent, assign, emit, enqueueActions, setup } from 'xstate';

import type { HandsFreeCommand } from '../../../protocols/bluetooth/hfp/commands.js';
import type { GatewayFeature, VoiceCodec } from '../../../protocols/bluetooth/hfp/features.js';
import { notice, type Notice } from '../../kernel/events.js';
import { type ConnectionCommand, connectionId } from '../connection/events.js';
import {
  type Attached,
  type Completed,
  type HfpConnection,
  type LinkCommand,
  type Report,
  send,
  type Send,
  type ServedPhone,
} from './events.js';

const MAX_SET_UP_ATTEMPTS = 3;
const RETRY_MS = 1_000;
/** For one attempt. A single command that gets no answer ends it sooner. */
const SET_UP_LIMIT_MS = 15_000;

/** A phone that refuses one of these can still make calls. */
const REFINEMENTS = [
  'reportErrors',
  'reportCallers',
  'reportWaitingCallers',
  'useOperatorNames',
] as const;

interface Context extends Omit<HfpConnection, 'type' | 'state'> {
  codecs: VoiceCodec[];
  awaited?: HandsFreeCommand['kind'];
  attempts: number;
}

type Event =
  ServedPhone | Attached | Completed | Report<'hfp.features'> | Report<'hfp.holdServices'>;

const NOTHING_KNOWN = { adopted: false, features: [], holdServices: [], attempts: 0 };

const ask = <Kind extends HandsFreeCommand['kind']>(kind: Kind) =>
  ({ type: 'ask', params: { kind } }) as const;

const report = (state: HfpConnection['state']) => ({ type: 'report', params: state }) as const;

const whenLinkIs = <Link extends ServedPhone['link']>(link: Link) =>
  ({ guard: { type: 'linkIs', params: link }, target: `.${link}`, actions: 'notePhone' }) as const;

const WHILE_LINKED = {
  'hfp.phone': [
    { guard: 'isSameLink' },
    {
      description: "Another phone's link takes its place, so this one must be seen to end.",
      guard: { type: 'linkIs', params: 'connected' },
      target: '#hfpConnection.connected',
      reenter: true,
      actions: [report('disconnected'), 'notePhone'],
    },
  ],
} as const;

/** Brings a phone's RFCOMM link to the service level (HFP 1.7, 4.2), or adopts one that is there. */
export const hfpConnectionMachine = setup({
  types: {
    input: {} as { codecs: VoiceCodec[] },
    context: {} as Context,
    events: {} as Event,
    emitted: {} as HfpConnection | Send | LinkCommand | ConnectionCommand | Notice,
  },
  guards: {
    linkIs: ({ event }, link: ServedPhone['link']) => {
      assertEvent(event, 'hfp.phone');
      return event.link === link;
    },
    isSameLink: ({ context, event }) => {
      assertEvent(event, 'hfp.phone');
      return event.link === 'connected' && event.address === context.address;
    },
    isAdopted: ({ event }) => {
      assertEvent(event, 'hfp.attached');
      return event.adopted;
    },
    lacks: ({ context }, feature: GatewayFeature) => !context.features.includes(feature),
    succeeded: ({ context, event }) => {
      assertEvent(event, 'hfp.completed');
      return event.kind === context.awaited && event.outcome === 'ok';
    },
    wasAnswered: ({ context, event }) => {
      assertEvent(event, 'hfp.completed');
      return event.kind === context.awaited && event.outcome !== 'timeout';
    },
    isAwaited: ({ context, event }) => {
      assertEvent(event, 'hfp.completed');
      return event.kind === context.awaited;
    },
    hasNoAttemptLeft: ({ context }) => context.attempts >= MAX_SET_UP_ATTEMPTS,
  },
  actions: {
    notePhone: assign(({ event }) => {
      assertEvent(event, 'hfp.phone');
      return { ...NOTHING_KNOWN, address: event.address };
    }),
    noteAbilities: assign(({ event }) => {
      if (event.type === 'hfp.features') return { features: event.features };
      if (event.type === 'hfp.holdServices') return { holdServices: event.services };
      assertEvent(event, 'hfp.attached');
      return { adopted: event.adopted, features: event.features };
    }),
    report: emit(({ context }, state: HfpConnection['state']): HfpConnection => {
      const { address, adopted, features, holdServices } = context;
      return { type: 'hfp.connection', state, address, adopted, features, holdServices };
    }),
    countAttempt: assign({ attempts: ({ context }) => context.attempts + 1, awaited: undefined }),
    attach: emit(({ context }) => ({
      type: 'hfp.attach' as const,
      address: context.address ?? '',
    })),
    ask: enqueueActions(({ enqueue }, command: HandsFreeCommand) => {
      enqueue.assign({ awaited: command.kind });
      enqueue.emit(send(command));
    }),
    refine: enqueueActions(({ enqueue }) => {
      for (const kind of REFINEMENTS) enqueue.emit(send({ kind }));
    }),
    giveUp: enqueueActions(({ context: { address = '', awaited = 'attach' }, enqueue }) => {
      enqueue.emit(notice('warn', `Hands-free could not be set up: the step ${awaited} failed`));
      enqueue.emit({ type: 'connection.close', id: connectionId('hfp', address) });
    }),
  },
  delays: { retry: RETRY_MS, setUpLimit: SET_UP_LIMIT_MS },
}).createMachine({
  id: 'hfpConnection',
  context: ({ input }) => ({ ...NOTHING_KNOWN, codecs: input.codecs }),
  initial: 'disconnected',
  on: {
    'hfp.phone': [
      whenLinkIs('disconnected'),
      whenLinkIs('connecting'),
      whenLinkIs('disconnecting'),
      whenLinkIs('connected'),
    ],
  },
  states: {
    disconnected: { entry: report('disconnected') },
    connecting: { entry: report('connecting') },
    connected: {
      entry: report('connected'),
      initial: 'settingUp',
      on: WHILE_LINKED,
      states: {
        settingUp: {
          entry: 'countAttempt',
          initial: 'attaching',
          on: {
            'hfp.features': { actions: 'noteAbilities' },
            'hfp.holdServices': { actions: 'noteAbilities' },
            'hfp.completed': { guard: 'isAwaited', target: 'failed' },
          },
          after: { setUpLimit: 'failed' },
          states: {
            attaching: {
              entry: 'attach',
              on: {
                'hfp.attached': [
                  { guard: 'isAdopted', target: 'listingIndicators', actions: 'noteAbilities' },
                  { target: 'exchangingFeatures', actions: 'noteAbilities' },
                ],
              },
            },
            exchangingFeatures: {
              description: 'The oldest phones refuse this, and work all the same.',
              entry: ask('exchangeFeatures'),
              on: { 'hfp.completed': { guard: 'wasAnswered', target: 'choosingCodecs' } },
            },
            choosingCodecs: {
              always: [
                {
                  guard: { type: 'lacks', params: 'codecNegotiation' },
                  target: 'listingIndicators',
                },
                { target: 'offeringCodecs' },
              ],
            },
            offeringCodecs: {
              entry: {
                type: 'ask',
                params: ({ context }) => ({ kind: 'offerCodecs', codecs: context.codecs }),
              },
              on: { 'hfp.completed': { guard: 'wasAnswered', target: 'listingIndicators' } },
            },
            listingIndicators: {
              description: 'BlueALSA has asked this too, but keeps the answer to itself.',
              entry: ask('listIndicators'),
              on: { 'hfp.completed': { guard: 'succeeded', target: 'readingIndicators' } },
            },
            readingIndicators: {
              entry: ask('readIndicators'),
              on: { 'hfp.completed': { guard: 'succeeded', target: 'enablingReports' } },
            },
            enablingReports: {
              entry: ask('reportIndicators'),
              on: { 'hfp.completed': { guard: 'succeeded', target: 'choosingHoldServices' } },
            },
            choosingHoldServices: {
              always: [
                {
                  guard: { type: 'lacks', params: 'threeWayCalling' },
                  target: '#hfpConnection.serviceLevel',
                },
                { target: 'listingHoldServices' },
              ],
            },
            listingHoldServices: {
              entry: ask('listHoldServices'),
              on: {
                'hfp.completed': { guard: 'isAwaited', target: '#hfpConnection.serviceLevel' },
              },
            },
          },
        },
        failed: {
          always: {
            guard: 'hasNoAttemptLeft',
            target: '#hfpConnection.disconnecting',
            actions: 'giveUp',
          },
          after: { retry: 'settingUp' },
        },
      },
    },
    serviceLevel: {
      entry: ['refine', report('serviceLevel')],
      on: WHILE_LINKED,
    },
    disconnecting: { entry: report('disconnecting') },
  },
});
