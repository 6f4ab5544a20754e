import { assign, emit, not, setup } from 'xstate';

import type { TelephoneEngaged } from '../telephone/events.js';
import type { Sound, SoundClaim } from './events.js';

/** Decides who may be heard: a call before video, and video before the phone's music. */
export const soundMachine = setup({
  types: {
    context: {} as { inCall: boolean; videoPlays: boolean },
    events: {} as TelephoneEngaged | SoundClaim,
    emitted: {} as Sound,
  },
  actions: {
    note: assign(({ event }) =>
      event.type === 'sound.claim' ? { videoPlays: event.active } : { inCall: event.engaged },
    ),
    report: emit((_, owner: Sound['owner']) => ({ type: 'car.sound' as const, owner })),
  },
  guards: {
    inCall: ({ context }) => context.inCall,
    videoPlays: ({ context }) => context.videoPlays,
  },
}).createMachine({
  id: 'sound',
  context: { inCall: false, videoPlays: false },
  initial: 'music',
  on: { 'telephone.engaged': { actions: 'note' }, 'sound.claim': { actions: 'note' } },
  states: {
    choosing: {
      always: [{ guard: 'videoPlays', target: 'video' }, { target: 'music' }],
    },
    music: {
      entry: { type: 'report', params: 'music' },
      always: [
        { guard: 'inCall', target: 'call' },
        { guard: 'videoPlays', target: 'video' },
      ],
    },
    video: {
      entry: { type: 'report', params: 'video' },
      always: [
        { guard: 'inCall', target: 'call' },
        { guard: not('videoPlays'), target: 'music' },
      ],
    },
    call: {
      entry: { type: 'report', params: 'call' },
      always: { guard: not('inCall'), target: 'choosing' },
    },
  },
});
