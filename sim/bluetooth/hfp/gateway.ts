import { assertEvent, assign, emit, enqueueActions, not, setup } from 'xstate';

import { notice, type Notice } from '../../../machines/kernel/events.js';
import { type CallStatus, foremostCall } from '../../../protocols/bluetooth/hfp/calls.js';
import { sampleParty } from '../pbap/sample-contacts.js';
import type { LinkInput, LinkOutput, PhoneAction } from './events.js';
import { type FlavourName, FLAVOURS, partyFields } from './flavours.js';
import { changeLines, negotiatesCodec, reply } from './gateway-replies.js';
import {
  addCall,
  byStatus,
  type Gateway,
  hasCall,
  indicatorsOf,
  moveCalls,
  NEW_LINK,
  newGateway,
} from './gateway-state.js';

const RING_MS = 3_000;
const VOICEMAIL_MS = 30_000;
const ROUTING_MS = 500;
const CODEC_LIMIT_MS = 1_000;
const MAX_CALLS = 6;

type Event = PhoneAction | LinkInput;

/** What a deed on the phone or the network makes of the phone. */
function after(gateway: Gateway, event: Event): Gateway {
  const canTakeCall = indicatorsOf(gateway).callsetup === 0 && gateway.calls.length < MAX_CALLS;
  switch (event.type) {
    case 'sim.call.ring': {
      const party = { ...sampleParty(event.number), ...(event.name && { name: event.name }) };
      return canTakeCall ? addCall(gateway, 'incoming', party) : gateway;
    }
    case 'sim.call.dial':
      return canTakeCall ? addCall(gateway, 'outgoing', sampleParty(event.number)) : gateway;
    case 'sim.call.pickUp':
      return moveCalls(
        gateway,
        byStatus({ incoming: 'active', dialling: 'active', alerting: 'active' }),
      );
    case 'sim.call.hangUp': {
      const ending = event.index ?? gateway.calls.at(-1)?.index;
      return moveCalls(gateway, ({ index }) => (index === ending ? 'ended' : undefined));
    }
    case 'sim.call.network':
      return { ...gateway, network: { ...gateway.network, ...event.changes } };
    case 'sim.call.handset':
      return { ...gateway, isOnHandset: event.isOnHandset };
    case 'sim.call.assistant':
      return { ...gateway, hasAssistant: event.active };
    case 'sim.call.bareLink':
      return { ...gateway, bareLink: event.state };
    default:
      return gateway;
  }
}

function story(before: Gateway, now: Gateway): string | undefined {
  const [was, call] = [foremostCall(before.calls), foremostCall(now.calls)];
  if (!call) return was && 'The call ends';
  if (call.index === was?.index && call.status === was.status) return undefined;
  const who = call.name ?? call.number ?? 'a withheld number';
  const stories: Partial<Record<CallStatus, string>> = {
    incoming: `The phone rings: ${who}`,
    waiting: `A second call waits: ${who}`,
    dialling: `The phone dials ${who}`,
    active: `The driver talks to ${who}`,
  };
  return stories[call.status];
}

function changed(before: Gateway, now: Gateway, lines: string[]): (LinkOutput | Notice)[] {
  const told = story(before, now);
  return [
    ...(lines.length > 0 ? [{ type: 'sim.gateway.says' as const, lines }] : []),
    ...(told ? [notice('info', told)] : []),
  ];
}

const has = (status: CallStatus) => ({ type: 'hasCall', params: status }) as const;
const ACT = { actions: 'act' } as const;

/** A phone as a hands-free unit meets it: its calls, its AT replies and its voice link. */
export const simGatewayMachine = setup({
  types: {
    input: {} as { flavour: FlavourName },
    context: {} as Gateway,
    events: {} as Event,
    emitted: {} as LinkOutput | Notice,
  },
  guards: {
    isUp: ({ event }) => {
      assertEvent(event, 'sim.gateway.link');
      return event.up;
    },
    hasCall: ({ context }, status: CallStatus) => hasCall(context, status),
    wantsVoice: ({ context }) =>
      context.link.reports.includes('CMER') &&
      !context.isOnHandset &&
      (context.hasAssistant ||
        context.bareLink !== 'closed' ||
        context.calls.some(
          ({ status }) => status !== 'incoming' || FLAVOURS[context.flavour].hasInBandRing,
        )),
    hasCodec: ({ context }) => !negotiatesCodec(context) || context.link.codec !== undefined,
  },
  actions: {
    becomeFlavour: assign(({ event }) => {
      assertEvent(event, 'sim.call.flavour');
      return { flavour: event.flavour };
    }),
    forgetLink: assign({ link: NEW_LINK, hasAssistant: false, bareLink: 'closed' }),
    answer: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'sim.gateway.command');
      const { gateway, lines } = reply(context, event.line);
      enqueue.assign(gateway);
      for (const output of changed(context, gateway, lines)) enqueue.emit(output);
    }),
    act: enqueueActions(({ context, event, enqueue }) => {
      const gateway = after(context, event);
      const lines = changeLines(context, gateway);
      if (event.type === 'sim.call.assistant') lines.push(`+BVRA: ${Number(event.active)}`);
      enqueue.assign(gateway);
      for (const output of changed(context, gateway, lines)) enqueue.emit(output);
    }),
    move: enqueueActions(({ context, enqueue }, moves: Parameters<typeof byStatus>[0]) => {
      const gateway = moveCalls(context, byStatus(moves));
      enqueue.assign(gateway);
      for (const output of changed(context, gateway, changeLines(context, gateway)))
        enqueue.emit(output);
    }),
    ring: enqueueActions(({ context: { calls, link, flavour }, enqueue }) => {
      const [call] = calls;
      if (!call || !link.reports.includes('CMER')) return;
      const identity = link.reports.includes('CLIP')
        ? [`+CLIP: ${partyFields(FLAVOURS[flavour], call, ',,,')}`]
        : [];
      enqueue.emit({ type: 'sim.gateway.says', lines: ['RING', ...identity] });
    }),
    chooseCodec: emit(({ context }) => ({
      type: 'sim.gateway.says' as const,
      lines: [`+BCS: ${context.link.codecs.includes(2) ? 2 : 1}`],
    })),
    openVoice: emit(({ context }): LinkOutput => ({
      type: 'sim.gateway.voice',
      codec: context.link.codec === 2 ? 'msbc' : 'cvsd',
      audible: context.bareLink === 'audible',
    })),
    closeVoice: emit({ type: 'sim.gateway.voice' }),
  },
  delays: {
    ring: RING_MS,
    voicemail: VOICEMAIL_MS,
    routing: ROUTING_MS,
    codecLimit: CODEC_LIMIT_MS,
  },
}).createMachine({
  id: 'simGateway',
  context: ({ input }) => newGateway(input.flavour),
  type: 'parallel',
  on: {
    'sim.call.ring': ACT,
    'sim.call.dial': ACT,
    'sim.call.pickUp': ACT,
    'sim.call.hangUp': ACT,
    'sim.call.network': ACT,
    'sim.call.handset': ACT,
    'sim.call.assistant': ACT,
    'sim.call.bareLink': ACT,
  },
  states: {
    link: {
      initial: 'down',
      states: {
        down: {
          on: {
            'sim.gateway.link': { guard: 'isUp', target: 'up' },
            'sim.call.flavour': { actions: 'becomeFlavour' },
          },
        },
        up: {
          exit: 'forgetLink',
          on: {
            'sim.gateway.link': { guard: not('isUp'), target: 'down' },
            'sim.gateway.command': { actions: 'answer' },
          },
        },
      },
    },
    voice: {
      initial: 'closed',
      states: {
        closed: {
          always: { guard: 'wantsVoice', target: 'wanted' },
        },
        wanted: {
          initial: 'deciding',
          always: { guard: not('wantsVoice'), target: 'closed' },
          states: {
            deciding: {
              always: [{ guard: 'hasCodec', target: 'open' }, { target: 'negotiating' }],
            },
            negotiating: {
              entry: 'chooseCodec',
              always: { guard: 'hasCodec', target: 'open' },
              after: { codecLimit: 'deciding' },
            },
            open: {
              entry: 'openVoice',
              exit: 'closeVoice',
              on: { 'sim.call.bareLink': { actions: ['act', 'openVoice'] } },
            },
          },
        },
      },
    },
    network: {
      initial: 'quiet',
      states: {
        quiet: {
          always: [
            { guard: has('incoming'), target: 'ringing' },
            { guard: has('dialling'), target: 'routing' },
          ],
        },
        ringing: {
          initial: 'ring',
          always: { guard: not(has('incoming')), target: 'quiet' },
          after: { voicemail: { actions: { type: 'move', params: { incoming: 'ended' } } } },
          states: { ring: { entry: 'ring', after: { ring: { target: 'ring', reenter: true } } } },
        },
        routing: {
          always: { guard: not(has('dialling')), target: 'quiet' },
          after: { routing: { actions: { type: 'move', params: { dialling: 'alerting' } } } },
        },
      },
    },
  },
});
