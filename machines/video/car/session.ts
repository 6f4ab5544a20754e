import { and, assertEvent, assign, emit, enqueueActions, not, setup } from 'xstate';

import type { MusicFact } from '../../bluetooth/events.js';
import type { Changer, Control, Ignition, Sound, SoundClaim } from '../../car/radio/events.js';
import { type Notice, notice, type Stopping } from '../../kernel/events.js';
import type {
  EngineCall,
  EngineReport,
  PlaylistCall,
  PlayMode,
  StatusChanged,
  VideoKeyPressed,
  VideoStatus,
  VolumeChanged,
  Watch,
} from '../events.js';
import { isActive, isOpen } from '../status.js';
import { callFor, seekBy, actionOf } from './controls.js';

/** How long the phone may take to pause its music. */
export const QUIET_WITHIN_MS = 5_000;
const SEEK_BEAT_MS = 500;
/** In case the release of a held key is lost. */
const LONGEST_HOLD_MS = 30_000;

interface Context {
  mode: PlayMode;
  /** Until the engine has been handed it. */
  choice: Watch | null;
  engine: VideoStatus;
  /** As last set, so that an engine which starts afresh is not suddenly loud. */
  loudness?: Omit<VolumeChanged, 'type'>;
  soundOwner: Sound['owner'];
  musicPlaying: boolean;
  changer: { selected: boolean; paused: boolean };
  parked: boolean;
  seekDirection: 1 | -1;
}

type Fact =
  | StatusChanged
  | VolumeChanged
  | Sound
  | Changer
  | Ignition
  | (MusicFact & { type: 'music.status' });
type Failed = Extract<EngineReport, { type: 'video.failed' }>;
type InputEvent = Fact | Failed | Watch | Control | VideoKeyPressed | Stopping;

function factsIn(event: InputEvent): Partial<Context> {
  switch (event.type) {
    case 'video.status':
      return { engine: event.status };
    case 'video.volume':
      return { loudness: { volume: event.volume, muted: event.muted } };
    case 'car.sound':
      return { soundOwner: event.owner };
    case 'music.status':
      return { musicPlaying: event.status !== 'paused' && event.status !== 'stopped' };
    case 'car.changer':
      return { changer: { selected: event.selected, paused: event.paused } };
    case 'car.ignition':
      return { parked: event.position === 'off' };
    default:
      assertEvent(event, 'video.watch');
      return { choice: event };
  }
}

const sessionSetup = setup({
  types: {
    input: {} as { mode: PlayMode },
    context: {} as Context,
    events: {} as InputEvent,
    emitted: {} as EngineCall | PlaylistCall | SoundClaim | Notice,
  },
  guards: {
    isParked: ({ context }) => context.parked,
    mayBeHeard: ({ context: { soundOwner, musicPlaying, changer } }) =>
      soundOwner === 'video' && !musicPlaying && !(changer.selected && changer.paused),
    engineIsOpen: ({ context }) => isOpen(context.engine),
    engineIsActive: ({ context }) => isActive(context.engine),
    engineIsPaused: ({ context }) => context.engine === 'paused',
    engineStarts: ({ event }) => factsIn(event).engine === 'playing',
    engineHasFile: ({ event }) => {
      assertEvent(event, 'video.status');
      return isActive(event.status);
    },
    radioLeaves: ({ context, event }) =>
      context.changer.selected && factsIn(event).changer?.selected === false,
    asksFor: ({ event }, actions: string[]) => {
      assertEvent(event, ['car.control', 'video.key']);
      return actions.includes(actionOf(event));
    },
  },
  actions: {
    note: assign(({ event }) => factsIn(event)),
    claimSound: emit((_, active: boolean) => ({
      type: 'sound.claim' as const,
      by: 'video' as const,
      active,
    })),
    openEngine: enqueueActions(({ context, enqueue }) => {
      if (!isOpen(context.engine)) enqueue.emit({ type: 'video.open' });
      if (context.engine !== 'none' || !context.loudness) return;
      enqueue.emit({ type: 'video.setVolume', volume: context.loudness.volume });
      enqueue.emit({ type: 'video.setMute', muted: context.loudness.muted });
    }),
    closeEngine: enqueueActions(({ context, enqueue }) => {
      if (isOpen(context.engine)) enqueue.emit({ type: 'video.close' });
    }),
    playChoice: enqueueActions(({ context: { choice, mode }, enqueue }) => {
      if (!choice) return;
      enqueue.emit({ type: 'playlist.clear' });
      enqueue.emit({ type: 'playlist.add', paths: choice.paths });
      enqueue.emit({ type: 'playlist.setMode', mode });
      enqueue.emit({ type: 'playlist.playAt', index: choice.index, startMs: choice.startMs });
    }),
    forgetChoice: assign({ choice: null }),
    setPause: emit((_, paused: boolean) => ({ type: 'video.setPause' as const, paused })),
    obey: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, ['car.control', 'video.key']);
      const call = callFor(event, context.engine === 'paused');
      if (call) enqueue.emit(call);
    }),
    noteSeekDirection: assign(({ event }) => {
      assertEvent(event, 'car.control');
      return { seekDirection: event.action === 'rewind' ? -1 : 1 } as const;
    }),
    seekOneStep: emit(({ context }) => seekBy(context.seekDirection)),
    reportFailure: emit(({ event }) => {
      assertEvent(event, 'video.failed');
      return notice('warn', event.message);
    }),
    reportNoQuiet: emit(notice('warn', 'The video was not started: a call or music is still on')),
  },
  delays: {
    settle: 0,
    quietWithin: QUIET_WITHIN_MS,
    seekBeat: SEEK_BEAT_MS,
    longestHold: LONGEST_HOLD_MS,
  },
});

const note = { actions: 'note' } as const;
const pause = { type: 'setPause', params: true } as const;
const pauseIfStarted = { guard: 'engineStarts', actions: ['note', pause] } as const;
const asksFor = (...params: string[]) => ({ type: 'asksFor', params }) as const;

const sound = sessionSetup.createStateConfig({
  initial: 'heard',
  states: {
    heard: {
      always: [
        { guard: and([not('mayBeHeard'), 'engineIsPaused']), target: 'givingWay.toStayPaused' },
        { guard: not('mayBeHeard'), target: 'givingWay', actions: pause },
      ],
      initial: 'plain',
      on: {
        'car.control': [
          { guard: asksFor('forward', 'rewind'), target: '.keyHeld', actions: 'noteSeekDirection' },
          { guard: not(asksFor('exit')), target: '.plain', actions: 'obey' },
        ],
        'video.key': { guard: not(asksFor('stop')), actions: 'obey' },
      },
      states: {
        plain: {},
        keyHeld: {
          after: { longestHold: 'plain' },
          initial: 'seeking',
          states: {
            seeking: {
              entry: 'seekOneStep',
              after: { seekBeat: { target: 'seeking', reenter: true } },
            },
          },
        },
      },
    },
    givingWay: {
      description: 'A call or the phone’s music has the sound, or the radio has paused.',
      initial: 'toResume',
      on: { 'video.status': pauseIfStarted },
      states: {
        toResume: {
          always: {
            guard: 'mayBeHeard',
            target: '#videoSession.watching.started.sound.heard',
            actions: { type: 'setPause', params: false },
          },
        },
        toStayPaused: {
          always: { guard: 'mayBeHeard', target: '#videoSession.watching.started.sound.heard' },
        },
      },
    },
  },
});

const engine = sessionSetup.createStateConfig({
  initial: 'busy',
  states: {
    busy: { always: { guard: not('engineIsActive'), target: 'resting' } },
    resting: {
      description: 'The playlist starts a next file at once. If it has none, the show is over.',
      always: { guard: 'engineIsActive', target: 'busy' },
      after: { settle: '#videoSession.idle' },
    },
  },
});

/** One sitting in the car: takes the sound, gives way to calls, and passes the controls on. */
export const videoSessionMachine = sessionSetup.createMachine({
  id: 'videoSession',
  meta: { ownerEvents: ['video.key'] },
  context: ({ input }) => ({
    mode: input.mode,
    choice: null,
    engine: 'none',
    soundOwner: 'music',
    musicPlaying: false,
    changer: { selected: false, paused: false },
    parked: false,
    seekDirection: 1,
  }),
  initial: 'idle',
  on: {
    'video.status': note,
    'video.volume': note,
    'car.sound': note,
    'car.changer': note,
    'car.ignition': note,
    'music.status': note,
    'video.failed': { actions: 'reportFailure' },
    'video.watch': { guard: not('isParked'), target: '.watching.opening', actions: 'note' },
  },
  states: {
    idle: {
      description: 'A video that someone else starts comes under the same rules.',
      entry: { type: 'claimSound', params: false },
      on: {
        'video.status': { guard: 'engineHasFile', target: 'watching.started', actions: 'note' },
      },
    },
    watching: {
      entry: { type: 'claimSound', params: true },
      exit: 'closeEngine',
      always: { guard: 'isParked', target: 'idle' },
      initial: 'opening',
      on: {
        'video.watch': { target: '.opening', actions: 'note' },
        'car.changer': { guard: 'radioLeaves', target: 'idle', actions: 'note' },
        'car.control': { guard: asksFor('exit'), target: 'idle' },
        'video.key': { guard: asksFor('stop'), target: 'idle' },
        'system.stopping': 'idle',
      },
      states: {
        opening: {
          description: 'The first sound waits until the phone has fallen silent.',
          entry: 'openEngine',
          on: { 'video.status': pauseIfStarted },
          always: {
            guard: and(['engineIsOpen', 'mayBeHeard']),
            target: 'started',
            actions: ['playChoice', 'forgetChoice'],
          },
          after: {
            quietWithin: {
              target: '#videoSession.idle',
              actions: ['forgetChoice', 'reportNoQuiet'],
            },
          },
        },
        started: { type: 'parallel', states: { sound, engine } },
      },
    },
  },
});
