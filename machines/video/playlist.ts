import { assertEvent, assign, emit, enqueueActions, setup } from 'xstate';

import type {
  EngineCall,
  EngineReport,
  PlaylistCall,
  PlaylistChanged,
  PlaylistReport,
  Refused,
} from './events.js';
import {
  currentFile,
  type PlaylistContext,
  problemOf,
  stepped,
  without,
} from './playlist-context.js';
import { refusal } from './refusals.js';
import { isActive, isOpen } from './status.js';

type InputEvent =
  | PlaylistCall
  | PlaylistChanged
  | Extract<EngineCall, { type: 'video.stop' }>
  | Extract<
      EngineReport,
      { type: 'video.status' | 'video.started' | 'video.finished' | 'video.failed' }
    >;

function removesCurrent(event: InputEvent, context: PlaylistContext): boolean {
  assertEvent(event, 'playlist.remove');
  return event.path === currentFile(context);
}

const refuse = { actions: 'refuse' } as const;
const start = ['reportList', 'playCurrent'] as const;
const choose = [
  { guard: 'isValid', target: '.busy.starting', actions: ['choose', ...start] },
  refuse,
] as const;
const adopt = ['noteEngine', 'adopt', 'reportList'] as const;
const reportFinish = { type: 'reportEnd', params: 'finished' } as const;

/** Decides which file the engine plays next. */
export const videoPlaylistMachine = setup({
  types: {
    context: {} as PlaylistContext,
    events: {} as InputEvent,
    emitted: {} as PlaylistReport | EngineCall | Refused,
  },
  guards: {
    isValid: ({ context, event }) => !problemOf(event as PlaylistCall, context),
    playsListedFile: ({ context, event }) => {
      assertEvent(event, 'video.status');
      return isActive(event.status) && context.files.includes(event.path ?? '');
    },
    keepsToCurrentFile: ({ context, event }) => {
      assertEvent(event, 'video.status');
      return (
        isOpen(event.status) && (!isActive(event.status) || event.path === currentFile(context))
      );
    },
    wasPlaying: ({ context: { engine }, event }) => {
      assertEvent(event, 'playlist.changed');
      return isActive(engine.status) && engine.path === currentFile(event);
    },
    removesCurrent: ({ context, event }) => removesCurrent(event, context),
    replacesCurrent: ({ context, event }) => {
      assertEvent(event, 'playlist.remove');
      return removesCurrent(event, context) && without(event.path, context).index !== null;
    },
    repeats: ({ context }) => context.mode === 'repeat',
    stops: ({ context }) => context.mode === 'stop',
    goesOn: ({ context: { mode, index, files } }) =>
      mode === 'loop' || (mode === 'through' && index !== files.length - 1),
    allHaveFailed: ({ context }) => context.failures + 1 >= context.files.length,
    isThrough: ({ context: { mode, index, files, direction } }) =>
      mode === 'through' && direction > 0 && index === files.length - 1,
  },
  actions: {
    refuse: enqueueActions(({ context, event, enqueue }) => {
      const problem = problemOf(event as PlaylistCall, context);
      if (problem) enqueue.emit(refusal(event, problem));
      if (event.type === 'playlist.add') {
        const refusedFiles = context.counters.refusedFiles + event.paths.length;
        enqueue.assign({ counters: { refusedFiles } });
      }
    }),
    edit: assign(({ context, event }) => {
      if (event.type === 'playlist.add') return { files: [...context.files, ...event.paths] };
      if (event.type === 'playlist.remove') return without(event.path, context);
      if (event.type === 'playlist.setMode') return { mode: event.mode };
      return { files: [], index: null };
    }),
    restore: assign(({ event }) => {
      assertEvent(event, 'playlist.changed');
      return { files: event.files, index: event.index, mode: event.mode };
    }),
    noteEngine: assign(({ event }) => {
      assertEvent(event, 'video.status');
      return { engine: { status: event.status, path: event.path } };
    }),
    choose: assign(({ context, event }) => {
      const direction = event.type === 'playlist.previous' ? -1 : 1;
      const index = event.type === 'playlist.playAt' ? event.index : stepped(context, direction);
      return { index, direction, failures: 0 } as const;
    }),
    adopt: assign(({ context }) => {
      const { files, engine } = context;
      const isCurrent = engine.path === currentFile(context);
      return { index: isCurrent ? context.index : files.indexOf(engine.path ?? ''), failures: 0 };
    }),
    advance: assign({ index: ({ context }) => stepped(context, 1), direction: 1, failures: 0 }),
    forgetFailures: assign({ failures: 0 }),
    skip: assign(({ context }) => ({
      index: stepped(context, context.direction),
      failures: context.failures + 1,
    })),
    playCurrent: emit(({ context, event }) => ({
      type: 'video.playFile' as const,
      path: currentFile(context) ?? '',
      startMs: event.type === 'playlist.playAt' ? (event.startMs ?? 0) : 0,
    })),
    stopEngine: emit({ type: 'video.stop' }),
    reportList: emit(({ context: { files, index, mode } }) => ({
      type: 'playlist.changed' as const,
      files,
      index,
      mode,
    })),
    reportEnd: emit((_, reason: 'finished' | 'unplayable') => ({
      type: 'playlist.ended' as const,
      reason,
    })),
  },
}).createMachine({
  id: 'videoPlaylist',
  context: {
    files: [],
    index: null,
    mode: 'stop',
    direction: 1,
    failures: 0,
    engine: { status: 'none', path: null },
    counters: { refusedFiles: 0 },
  },
  initial: 'idle',
  on: {
    'playlist.add': [{ guard: 'isValid', actions: ['edit', 'reportList'] }, refuse],
    'playlist.remove': [{ guard: 'isValid', actions: ['edit', 'reportList'] }, refuse],
    'playlist.setMode': [{ guard: 'isValid', actions: ['edit', 'reportList'] }, refuse],
    'playlist.clear': { actions: ['edit', 'reportList'] },
    'playlist.playAt': choose,
    'playlist.next': choose,
    'playlist.previous': choose,
    'video.status': { actions: 'noteEngine' },
    // Starts it with an earlier playlist's files.
    'playlist.changed': { actions: 'restore' },
  },
  states: {
    idle: {
      description: 'If someone else has the engine play a listed file, the list goes on from it.',
      on: {
        'video.status': { guard: 'playsListedFile', target: 'busy.playing', actions: adopt },
        'playlist.changed': { guard: 'wasPlaying', target: 'busy.playing', actions: 'restore' },
      },
    },
    busy: {
      initial: 'starting',
      on: {
        'video.stop': 'idle',
        'video.status': [
          { guard: 'keepsToCurrentFile', actions: 'noteEngine' },
          { guard: 'playsListedFile', target: '.playing', actions: adopt },
          { target: 'idle', actions: 'noteEngine' },
        ],
        'video.failed': [
          {
            guard: 'allHaveFailed',
            target: 'idle',
            actions: { type: 'reportEnd', params: 'unplayable' },
          },
          { guard: 'isThrough', target: 'idle', actions: reportFinish },
          { target: '.starting', actions: ['skip', ...start] },
        ],
        'playlist.clear': { target: 'idle', actions: ['edit', 'reportList', 'stopEngine'] },
        'playlist.remove': [
          { guard: 'replacesCurrent', target: '.starting', actions: ['edit', ...start] },
          {
            guard: 'removesCurrent',
            target: 'idle',
            actions: ['edit', 'reportList', 'stopEngine'],
          },
        ],
      },
      states: {
        starting: {
          description: 'A file that will not start is skipped, in any mode.',
          on: { 'video.started': 'playing' },
        },
        playing: {
          on: {
            'video.finished': [
              { guard: 'repeats', target: 'starting', actions: ['forgetFailures', 'playCurrent'] },
              { guard: 'goesOn', target: 'starting', actions: ['advance', ...start] },
              { target: '#videoPlaylist.idle', actions: reportFinish },
            ],
            'video.failed': {
              guard: 'stops',
              target: '#videoPlaylist.idle',
              actions: reportFinish,
            },
          },
        },
      },
    },
  },
});
