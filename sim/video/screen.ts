import { assertEvent, assign, emit, enqueueActions, not, setup } from 'xstate';

import { actorTime } from '../../machines/kernel/actor-time.js';
import { type Notice, notice } from '../../machines/kernel/events.js';
import type { OutputCommand, OutputEvent } from '../../machines/video/events.js';
import { titleOf } from '../../protocols/video/file-names.js';
import type { VideoProblem } from '../../protocols/video/video-error.js';
import type { Clip } from './library.js';

export const LOAD_MS = 200;
const SEEK_MS = 50;
const REPORT_MS = 1_000;

type Load = Extract<OutputCommand, { type: 'videoOutput.load' }>;

export type ScreenInput =
  | Exclude<OutputCommand, { type: 'videoOutput.load' | 'videoOutput.describe' }>
  /** A load, with what the file turns out to hold. */
  | (Omit<Load, 'type'> & { type: 'sim.video.load'; clip: Clip })
  /** Its process dies. */
  | { type: 'sim.video.kill' };

export interface ScreenContext {
  path: string;
  clip: Clip | null;
  paused: boolean;
  positionMs: number;
  /** When `positionMs` was true, while it plays. */
  playingSince: number | null;
  volume: number;
  muted: boolean;
  blanked: boolean;
  audioDevice: string | null;
}

const KILLED: VideoProblem = { code: 'output-lost', message: 'The simulated player was killed' };

const durationOf = ({ clip }: ScreenContext): number =>
  clip && 'info' in clip ? clip.info.durationMs : 0;

export function screenPosition(context: ScreenContext, now: number): number {
  return Math.min(context.positionMs + now - (context.playingSince ?? now), durationOf(context));
}

/** A player and its screen, on any clock. It decodes nothing: a clip is only its length. */
export const simVideoScreenMachine = setup({
  types: {
    context: {} as ScreenContext,
    events: {} as ScreenInput,
    emitted: {} as OutputEvent | Notice,
  },
  guards: {
    isPlayable: ({ context }) => context.clip !== null && 'info' in context.clip,
    isPaused: ({ context }) => context.paused,
    isAtEnd: ({ context }) => context.positionMs >= durationOf(context),
  },
  delays: {
    load: LOAD_MS,
    seek: SEEK_MS,
    report: ({ context }) => Math.min(REPORT_MS, durationOf(context) - context.positionMs),
  },
  actions: {
    note: assign(({ event }) => {
      if (event.type === 'videoOutput.configure') return event.settings;
      if (event.type === 'videoOutput.setPause') return { paused: event.paused };
      if (event.type === 'videoOutput.seek') return { positionMs: event.positionMs };
      assertEvent(event, 'sim.video.load');
      return {
        path: event.path,
        clip: event.clip,
        paused: event.paused,
        positionMs: event.startMs,
      };
    }),
    start: assign({ playingSince: ({ self }) => actorTime(self) }),
    halt: assign({
      positionMs: ({ context, self }) => Math.ceil(screenPosition(context, actorTime(self))),
      playingSince: null,
    }),
    reportLoad: enqueueActions(({ context: { clip, path }, enqueue }) => {
      if (!clip) return;
      if ('problem' in clip) return enqueue.emit({ type: 'videoOutput.failed', ...clip.problem });
      enqueue.emit({ type: 'videoOutput.loaded', info: clip.info });
      enqueue.emit(notice('info', `The video "${titleOf(path)}" starts`));
    }),
    reportLanding: emit(({ context: { positionMs } }) => ({
      type: 'videoOutput.landed' as const,
      positionMs,
    })),
    reportProgress: emit(({ context: { positionMs } }) => ({
      type: 'videoOutput.progress' as const,
      positionMs,
      droppedFrames: 0,
    })),
    reportEnd: emit({ type: 'videoOutput.ended' }),
    reportDeath: emit({ type: 'videoOutput.failed', ...KILLED }),
  },
}).createMachine({
  id: 'simVideoScreen',
  context: {
    path: '',
    clip: null,
    paused: false,
    positionMs: 0,
    playingSince: null,
    volume: 100,
    muted: false,
    blanked: false,
    audioDevice: null,
  },
  initial: 'dark',
  on: {
    'sim.video.load': { target: '.loading', actions: 'note' },
    'videoOutput.configure': { actions: 'note' },
    'videoOutput.setPause': { actions: 'note' },
    'videoOutput.unload': '.dark',
    'videoOutput.release': '.dark',
  },
  states: {
    dark: {},
    loading: {
      after: {
        load: [
          { guard: 'isPlayable', target: 'showing', actions: 'reportLoad' },
          { target: 'dark', actions: 'reportLoad' },
        ],
      },
      on: { 'sim.video.kill': { target: 'dark', actions: 'reportDeath' } },
    },
    showing: {
      initial: 'still',
      on: {
        'videoOutput.seek': { target: '.seeking', actions: 'note' },
        'sim.video.kill': { target: 'dark', actions: 'reportDeath' },
      },
      states: {
        still: {
          always: [
            { guard: 'isAtEnd', target: '#simVideoScreen.dark', actions: 'reportEnd' },
            { guard: not('isPaused'), target: 'playing' },
          ],
        },
        playing: {
          entry: 'start',
          exit: 'halt',
          always: { guard: 'isPaused', target: 'still' },
          after: { report: { target: 'still', actions: 'reportProgress' } },
        },
        seeking: { after: { seek: { target: 'still', actions: 'reportLanding' } } },
      },
    },
  },
});
