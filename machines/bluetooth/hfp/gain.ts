import { assertEvent, assign, emit, enqueueActions, setup } from 'xstate';

import { type GainTarget, MAX_GAIN } from '../../../protocols/bluetooth/hfp/features.js';
import type { Save, Stored } from '../../kernel/events.js';
import {
  type AudioState,
  type GainCommand,
  type Gains,
  type HandsFreeSaved,
  type HfpConnection,
  type Report,
  send,
  type Send,
} from './events.js';
import { isAtServiceLevel, isLinkDown } from './link-guards.js';

/** It leaves room to turn a quiet caller up. */
const USUAL_SPEAKER_GAIN = 12;
/** A volume key repeats faster than a phone answers, and each save wears the memory card. */
const SETTLE_MS = 300;

type Context = Record<GainTarget, number>;

const inRange = (level: number): number => Math.min(Math.max(Math.round(level), 0), MAX_GAIN);

const CHANGE = { target: '.adjusting', actions: ['adjust', 'report'] } as const;

/** The loudness of calls. It is apart from the radio's volume, which a call leaves as it was. */
export const hfpGainMachine = setup({
  types: {
    context: {} as Context,
    events: {} as
      GainCommand | Report<'hfp.gain'> | HfpConnection | AudioState | Stored<HandsFreeSaved>,
    emitted: {} as Gains | Send | Save<HandsFreeSaved>,
  },
  guards: {
    isAtServiceLevel,
    isLinkDown,
    isAudible: ({ event }) => event.type === 'hfp.audio' && event.state === 'connected',
  },
  actions: {
    restore: assign(({ event }) => {
      assertEvent(event, 'store.changed');
      const saved = event.state.hands_free;
      return saved ? { speaker: saved.speaker_gain } : {};
    }),
    unmuteMicrophone: assign({ microphone: MAX_GAIN }),
    adjust: assign(({ context, event }) => {
      if (event.type === 'hfp.stepGain') return { speaker: inRange(context.speaker + event.steps) };
      assertEvent(event, ['hfp.setGain', 'hfp.gain']);
      return { [event.target]: inRange(event.level) };
    }),
    report: emit(({ context }) => ({ type: 'hfp.gains' as const, ...context })),
    tellPhone: enqueueActions(({ context, enqueue }) => {
      for (const target of ['speaker', 'microphone'] as const) {
        enqueue.emit(send({ kind: 'gain', target, level: context[target] }));
      }
    }),
    save: emit(({ context }) => ({
      type: 'store.save' as const,
      changes: { hands_free: { speaker_gain: context.speaker } },
    })),
  },
  delays: { settle: SETTLE_MS },
}).createMachine({
  id: 'hfpGain',
  context: { speaker: USUAL_SPEAKER_GAIN, microphone: MAX_GAIN },
  initial: 'offline',
  states: {
    offline: {
      entry: 'unmuteMicrophone',
      on: {
        'store.changed': { actions: 'restore' },
        'hfp.connection': { guard: 'isAtServiceLevel', target: 'online' },
      },
    },
    online: {
      entry: ['report', 'tellPhone'],
      initial: 'steady',
      on: {
        'hfp.connection': { guard: 'isLinkDown', target: 'offline' },
        'hfp.setGain': CHANGE,
        'hfp.stepGain': CHANGE,
        'hfp.gain': { target: '.steady', actions: ['adjust', 'report', 'save'] },
        'hfp.audio': {
          description: 'BlueALSA has told the phone levels of its own since.',
          guard: 'isAudible',
          actions: 'tellPhone',
        },
      },
      states: {
        steady: { on: { 'store.changed': { actions: ['restore', 'report'] } } },
        adjusting: { after: { settle: { target: 'steady', actions: ['tellPhone', 'save'] } } },
      },
    },
  },
});
