import { assertEvent, assign, emit, enqueueActions, raise, setup, stateIn } from 'xstate';

import { cutShortError, type VideoProblem } from '../../protocols/video/video-error.js';
import { actorTime } from '../kernel/actor-time.js';
import { type BackOff, backOffDelay } from '../kernel/back-off.js';
import { type Notice, notice } from '../kernel/events.js';
import { type EngineContext, MAX_VOLUME, positionAt, withinFile } from './engine-context.js';
import type {
  EngineCall,
  EngineReport,
  EngineSetting,
  OutputCommand,
  OutputEvent,
  OutputSettings,
  VideoStatus,
  VolumeChanged,
} from './events.js';
import { callProblem, refusal, wrongState } from './refusals.js';

/** Long enough for a cold start of mpv from an SD card. */
export const OUTPUT_PATIENCE_MS = 30_000;
/** An output that dies more often than this at one place is dying of the file. */
export const MAX_RECOVERIES = 3;
const SAME_PLACE_MS = 5_000;
const RECOVERY_BACK_OFF: BackOff = { firstMs: 200, longestMs: 2_000 };

type InputEvent =
  | EngineCall
  | EngineSetting
  | VolumeChanged
  | Exclude<OutputEvent, { type: 'videoOutput.described' | 'videoOutput.notDescribed' }>;

function settingsAfter(event: InputEvent, { volume }: OutputSettings): Partial<OutputSettings> {
  switch (event.type) {
    case 'video.setVolume':
      return { volume: event.volume };
    case 'video.volumeUp':
      return { volume: Math.min(volume + event.step, MAX_VOLUME) };
    case 'video.volumeDown':
      return { volume: Math.max(volume - event.step, 0) };
    case 'video.setMute':
      return { muted: event.muted };
    case 'video.volume':
      return { volume: event.volume, muted: event.muted };
    case 'video.blanking':
      return { blanked: event.blanked };
    default:
      assertEvent(event, 'video.audioDevice');
      return { audioDevice: event.device };
  }
}

function seekTarget(event: InputEvent, positionMs: number): number {
  assertEvent(event, ['video.seek', 'video.fastForward', 'video.rewind']);
  if (event.type === 'video.seek') return event.positionMs;
  return positionMs + (event.type === 'video.rewind' ? -event.byMs : event.byMs);
}

function lossesHere({ losses, positionMs }: EngineContext): number {
  return Math.abs(positionMs - losses.nearMs) < SAME_PLACE_MS ? losses.count : 0;
}

function problemOf(event: InputEvent, path: string): VideoProblem {
  const { code, message } = event.type === 'videoOutput.failed' ? event : cutShortError(path);
  return { code, message };
}

/** There is always a path while a file is active. */
const pathOf = ({ path }: EngineContext): string => path ?? '';

/** The words in which the engine's chart is written. */
export const engineSetup = setup({
  types: {
    input: {} as { hasVolume: boolean },
    context: {} as EngineContext,
    events: {} as InputEvent,
    emitted: {} as EngineReport | OutputCommand | Notice,
  },
  guards: {
    isValid: ({ context, event }) => !callProblem(event as EngineCall, context),
    hasPath: ({ context }) => context.path !== null,
    wantsPause: ({ event }) => {
      assertEvent(event, 'video.setPause');
      return event.paused;
    },
    isPaused: stateIn('#videoEngine.open.active.transport.paused'),
    isCutShort: ({ context }) => context.info?.cutShort === true,
    canRecover: ({ context, event }) => {
      assertEvent(event, 'videoOutput.failed');
      return event.code === 'output-lost' && lossesHere(context) < MAX_RECOVERIES;
    },
  },
  delays: {
    patience: OUTPUT_PATIENCE_MS,
    backOff: ({ context }) => backOffDelay(context.losses.count, RECOVERY_BACK_OFF),
  },
  actions: {
    refuse: enqueueActions(({ context, event, enqueue }) => {
      const { counters, status } = context;
      const problem = callProblem(event as EngineCall, context) ?? wrongState(event.type, status);
      enqueue.assign({ counters: { ...counters, refusedCalls: counters.refusedCalls + 1 } });
      enqueue.emit(refusal(event, problem));
    }),
    report: enqueueActions(({ context, enqueue }, status: VideoStatus) => {
      enqueue.assign({ status });
      enqueue.emit({ type: 'video.status', status, path: context.path });
    }),

    changeSettings: assign({
      settings: ({ context: { settings }, event }) => ({
        ...settings,
        ...settingsAfter(event, settings),
      }),
    }),
    configureOutput: emit(({ context: { settings } }) => ({
      type: 'videoOutput.configure' as const,
      settings,
    })),
    reportVolume: emit(({ context: { settings } }) => ({
      type: 'video.volume' as const,
      volume: settings.volume,
      muted: settings.muted,
    })),

    takePath: assign(({ context, event }) => {
      assertEvent(event, ['video.setPath', 'video.playFile']);
      return { path: event.path, info: event.path === context.path ? context.info : null };
    }),
    takeStart: assign(({ event }) => ({
      positionMs: event.type === 'video.playFile' ? (event.startMs ?? 0) : 0,
      losses: { count: 0, nearMs: 0 },
    })),
    takeSeekTarget: assign({
      positionMs: ({ context, event, self }) =>
        withinFile(context, seekTarget(event, positionAt(context, actorTime(self)))),
    }),
    takePosition: assign(({ context: { counters }, event }) => {
      assertEvent(event, ['videoOutput.landed', 'videoOutput.progress']);
      const dropped = event.type === 'videoOutput.progress' ? event.droppedFrames : 0;
      return {
        positionMs: event.positionMs,
        counters: { ...counters, droppedFrames: counters.droppedFrames + dropped },
      };
    }),
    startMoving: assign({ movingSince: ({ self }) => actorTime(self) }),
    stopMoving: assign({
      positionMs: ({ context, self }) => positionAt(context, actorTime(self)),
      movingSince: null,
    }),
    moveToStart: assign({ positionMs: 0 }),
    moveToEnd: assign({
      positionMs: ({ context }) => context.info?.durationMs || context.positionMs,
    }),
    reportPosition: emit(({ context }) => ({
      type: 'video.position' as const,
      path: pathOf(context),
      positionMs: withinFile(context, context.positionMs),
      durationMs: context.info?.durationMs ?? 0,
    })),

    load: emit(({ context }) => ({
      type: 'videoOutput.load' as const,
      path: pathOf(context),
      startMs: context.positionMs,
      paused: context.status === 'paused',
    })),
    seekOutput: emit(({ context: { positionMs } }) => ({
      type: 'videoOutput.seek' as const,
      positionMs,
    })),
    pauseOutput: emit((_, paused: boolean) => ({ type: 'videoOutput.setPause' as const, paused })),
    unload: emit({ type: 'videoOutput.unload' }),
    release: emit({ type: 'videoOutput.release' }),
    describe: emit(({ event }) => {
      assertEvent(event, 'video.describe');
      return { type: 'videoOutput.describe' as const, path: event.path };
    }),

    noteStart: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'videoOutput.loaded');
      enqueue.assign({ info: event.info });
      enqueue.emit({ type: 'video.started', path: pathOf(context), info: event.info });
    }),
    reportFinish: emit(({ context }) => ({
      type: 'video.finished' as const,
      path: pathOf(context),
    })),
    reportFailure: emit(({ context, event }) => ({
      type: 'video.failed' as const,
      path: pathOf(context),
      ...problemOf(event, pathOf(context)),
    })),
    noteLoss: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'videoOutput.failed');
      enqueue.assign({ losses: { count: lossesHere(context) + 1, nearMs: context.positionMs } });
      enqueue.emit(notice('warn', `${event.message}; starting it again`));
    }),
    declareOutputLost: raise(({ context }) => ({
      type: 'videoOutput.failed' as const,
      code: 'output-lost' as const,
      message: `The video output stopped answering while playing ${pathOf(context)}`,
    })),
  },
});
