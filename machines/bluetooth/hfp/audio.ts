import { assertEvent, assign, emit, setup } from 'xstate';

import type { VoiceCodec } from '../../../protocols/bluetooth/hfp/features.js';
import { notice, type Notice } from '../../kernel/events.js';
import {
  type AudioCommand,
  type AudioState,
  type Completed,
  type HfpConnection,
  type LinkCommand,
  type Report,
  send,
  type Send,
  type VoiceLink,
  type VoiceLinkRefused,
} from './events.js';
import { isLinkDown } from './link-guards.js';

const CONNECT_LIMIT_MS = 5_000;
const IN_BAND_RING_MS = 700;

interface Context {
  codecs: VoiceCodec[];
  connection?: Pick<HfpConnection, 'state' | 'adopted' | 'features'>;
}

type Event =
  | HfpConnection
  | AudioCommand
  | VoiceLink
  | VoiceLinkRefused
  | Completed
  | Report<'hfp.codecChosen' | 'hfp.ring'>;

const report = (params: Omit<AudioState, 'type'>) => ({ type: 'report', params }) as const;

/** The voice link, and the choice of its codec (HFP 1.7, 4.11). */
export const hfpAudioMachine = setup({
  types: {
    input: {} as { codecs: VoiceCodec[] },
    context: {} as Context,
    events: {} as Event,
    emitted: {} as AudioState | Send | LinkCommand | Notice,
  },
  guards: {
    isLinkDown,
    isReady: ({ context }) => context.connection?.state === 'serviceLevel',
    negotiatesCodec: ({ context }) => !!context.connection?.features.includes('codecNegotiation'),
    isBareLink: ({ context }) => context.connection?.adopted === false,
    codecIs: ({ event }, codec: VoiceCodec) => {
      assertEvent(event, 'hfp.voiceLink');
      return event.codec === codec;
    },
    wasRefused: ({ event }) => {
      assertEvent(event, 'hfp.completed');
      return event.kind === 'connectAudio' && event.outcome !== 'ok';
    },
  },
  actions: {
    noteConnection: assign(({ event }) => {
      assertEvent(event, 'hfp.connection');
      const { state, adopted, features } = event;
      return { connection: { state, adopted, features } };
    }),
    answerCodecChoice: emit(({ context: { codecs }, event }) => {
      assertEvent(event, 'hfp.codecChosen');
      const codec = codecs.find((own) => event.codec === own);
      return send(codec ? { kind: 'confirmCodec', codec } : { kind: 'offerCodecs', codecs });
    }),
    askPhone: emit(send({ kind: 'connectAudio' })),
    open: emit({ type: 'hfp.openVoiceLink' }),
    close: emit({ type: 'hfp.closeVoiceLink' }),
    playRing: emit({ type: 'hfp.playRing' }),
    report: emit((_, audio: Omit<AudioState, 'type'>) => ({
      type: 'hfp.audio' as const,
      ...audio,
    })),
    reportFailure: emit(({ event }) => {
      const reason =
        event.type === 'hfp.voiceLinkRefused'
          ? event.reason
          : 'the phone did not open a voice link';
      return notice('warn', `Could not move the call's sound: ${reason}`);
    }),
  },
  delays: { connectLimit: CONNECT_LIMIT_MS, inBandRing: IN_BAND_RING_MS },
}).createMachine({
  id: 'hfpAudio',
  context: ({ input }) => ({ codecs: input.codecs }),
  initial: 'disconnected',
  on: {
    'hfp.connection': { actions: 'noteConnection' },
    'hfp.codecChosen': { guard: 'isBareLink', actions: 'answerCodecChoice' },
    'hfp.voiceLink': [
      { guard: { type: 'codecIs', params: 'cvsd' }, target: '.connected.cvsd' },
      { guard: { type: 'codecIs', params: 'msbc' }, target: '.connected.msbc' },
      { guard: { type: 'codecIs', params: 'lc3' }, target: '.connected.lc3' },
      { target: '.disconnected' },
    ],
  },
  states: {
    disconnected: {
      entry: report({ state: 'disconnected' }),
      initial: 'quiet',
      on: { 'hfp.connectAudio': { guard: 'isReady', target: 'connecting' } },
      states: {
        quiet: { on: { 'hfp.ring': 'ringing' } },
        ringing: {
          description: 'A phone with a ring tone of its own opens the voice link for it.',
          after: { inBandRing: { target: 'quiet', actions: 'playRing' } },
        },
      },
    },
    connecting: {
      entry: report({ state: 'connecting' }),
      initial: 'choosing',
      on: {
        'hfp.connection': {
          guard: 'isLinkDown',
          target: 'disconnected',
          actions: 'noteConnection',
        },
      },
      after: { connectLimit: { target: 'disconnected', actions: 'reportFailure' } },
      states: {
        choosing: {
          always: [{ guard: 'negotiatesCodec', target: 'asking' }, { target: 'opening' }],
        },
        asking: {
          entry: 'askPhone',
          on: { 'hfp.completed': { guard: 'wasRefused', target: 'opening' } },
        },
        opening: {
          entry: 'open',
          on: {
            'hfp.voiceLinkRefused': { target: '#hfpAudio.disconnected', actions: 'reportFailure' },
          },
        },
      },
    },
    connected: {
      initial: 'cvsd',
      on: {
        'hfp.disconnectAudio': { actions: 'close' },
        'hfp.voiceLinkRefused': { actions: 'reportFailure' },
      },
      states: {
        cvsd: { description: '8 kHz.', entry: report({ state: 'connected', codec: 'cvsd' }) },
        msbc: { description: '16 kHz.', entry: report({ state: 'connected', codec: 'msbc' }) },
        lc3: {
          description: '32 kHz, which only BlueALSA offers.',
          entry: report({ state: 'connected', codec: 'lc3' }),
        },
      },
    },
  },
});
