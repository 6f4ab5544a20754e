import { and, assertEvent, assign, emit, not, setup } from 'xstate';

import type { Call } from '../../../protocols/bluetooth/hfp/calls.js';
import { notice, type Notice } from '../../kernel/events.js';
import type { AssistantState, CallState } from './call-events.js';
import type { AudioState, CallSound, VoiceActivity } from './events.js';

/** A voice link that falters in a call is waited for, since opening everything again loses words. */
export const LINK_GAP_MS = 3_000;
/** Long enough for any spoken direction. */
export const PROMPT_LIMIT_MS = 30_000;
export const NO_SAMPLES_LIMIT_MS = 5_000;

const NO_SAMPLES =
  "The call carries no sound. Unless it is on the handset, the Bluetooth radio is probably not passing voice on, as is usual for a Pi's own; see docs/calls.md";
const NO_CALL =
  'The phone sends sound but shows no call, so the microphone stays closed and the music returns; take the call on the phone itself';

interface Context {
  statuses: Call['status'][];
  hasAssistant: boolean;
  hasLink: boolean;
  isAudible: boolean;
}

const open = (speaker: boolean, microphone: boolean) =>
  ({ type: 'report', params: { speaker, microphone } }) as const;
const note = { actions: 'note' } as const;

/** Decides when the phone's voice link reaches the speaker, and when the microphone reaches the phone. */
export const callSoundMachine = setup({
  types: {
    context: {} as Context,
    events: {} as CallState | AssistantState | AudioState | VoiceActivity,
    emitted: {} as CallSound | Notice,
  },
  guards: {
    hasLink: ({ context }) => context.hasLink,
    hasCall: ({ context }) => context.statuses.length > 0,
    hasActiveCall: ({ context }) => context.statuses.includes('active'),
    needsMicrophone: ({ context: { hasAssistant, statuses } }) =>
      hasAssistant || statuses.some((status) => status !== 'incoming' && status !== 'waiting'),
    isPrompt: ({ context: { hasLink, isAudible, statuses, hasAssistant } }) =>
      hasLink && isAudible && statuses.length === 0 && !hasAssistant,
  },
  actions: {
    note: assign(({ event }) => {
      if (event.type === 'call.state') return { statuses: event.calls.map(({ status }) => status) };
      if (event.type === 'assistant.state') return { hasAssistant: event.active };
      if (event.type === 'hfp.audio') return { hasLink: event.state === 'connected' };
      assertEvent(event, 'hfp.voiceActivity');
      return { isAudible: event.audible };
    }),
    report: emit((_, sound: Omit<CallSound, 'type'>) => ({ type: 'hfp.sound' as const, ...sound })),
    warn: emit((_, message: string) => notice('warn', message)),
  },
  delays: { linkGap: LINK_GAP_MS, promptLimit: PROMPT_LIMIT_MS, noSamples: NO_SAMPLES_LIMIT_MS },
}).createMachine({
  id: 'callSound',
  context: { statuses: [], hasAssistant: false, hasLink: false, isAudible: false },
  type: 'parallel',
  on: { 'call.state': note, 'assistant.state': note, 'hfp.audio': note, 'hfp.voiceActivity': note },
  states: {
    devices: {
      initial: 'closed',
      states: {
        choosing: {
          always: [
            { guard: and(['hasLink', 'needsMicrophone']), target: 'conversation' },
            { guard: and(['hasLink', 'hasCall']), target: 'ringTone' },
            { guard: 'isPrompt', target: 'prompt' },
            { target: 'closed' },
          ],
        },
        closed: {
          description: 'A phone may keep a silent voice link open, with no call.',
          entry: open(false, false),
          always: [
            { guard: and(['hasLink', 'needsMicrophone']), target: 'choosing' },
            { guard: and(['hasLink', 'hasCall']), target: 'choosing' },
            { guard: 'isPrompt', target: 'choosing' },
          ],
        },
        ringTone: {
          entry: open(true, false),
          always: [
            { guard: 'needsMicrophone', target: 'choosing' },
            { guard: not(and(['hasLink', 'hasCall'])), target: 'choosing' },
          ],
        },
        conversation: {
          entry: open(true, true),
          always: { guard: not('needsMicrophone'), target: 'choosing' },
          initial: 'linked',
          states: {
            linked: { always: { guard: not('hasLink'), target: 'gap' } },
            gap: {
              always: { guard: 'hasLink', target: 'linked' },
              after: { linkGap: '#callSound.devices.closed' },
            },
          },
        },
        prompt: {
          description: 'Sound with no call, such as spoken directions.',
          always: { guard: not('isPrompt'), target: 'choosing' },
          initial: 'playing',
          states: {
            playing: {
              entry: open(true, false),
              after: {
                promptLimit: { target: 'cutOff', actions: { type: 'warn', params: NO_CALL } },
              },
            },
            cutOff: { entry: open(false, false) },
          },
        },
      },
    },
    samples: {
      initial: 'notDue',
      states: {
        notDue: { always: { guard: 'hasActiveCall', target: 'due' } },
        due: {
          always: [
            { guard: 'hasLink', target: 'checked' },
            { guard: not('hasActiveCall'), target: 'notDue' },
          ],
          after: {
            noSamples: { target: 'checked', actions: { type: 'warn', params: NO_SAMPLES } },
          },
        },
        checked: { always: { guard: not('hasCall'), target: 'notDue' } },
      },
    },
  },
});
