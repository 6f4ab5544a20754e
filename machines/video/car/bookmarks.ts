import { assertEvent, assign, emit, setup } from 'xstate';

import type { Save, Stored } from '../../kernel/events.js';
import type { EngineReport, SavedVideo } from '../events.js';

export const MAX_BOOKMARKS = 50;
/** What a power cut may cost, weighed against wear on an SD card. */
export const SAVE_EVERY_MS = 60_000;

type Sections = { video: SavedVideo };
type InputEvent =
  | Stored<Sections>
  | Extract<
      EngineReport,
      { type: 'video.position' | 'video.status' | 'video.finished' | 'video.failed' }
    >;

interface Context extends SavedVideo {
  latest: SavedVideo['bookmarks'][number];
}

/** Remembers where each video was left. */
export const videoBookmarksMachine = setup({
  types: { context: {} as Context, events: {} as InputEvent, emitted: {} as Save<Sections> },
  guards: {
    isFaultOfFile: ({ event }) => {
      assertEvent(event, 'video.failed');
      return event.code === 'bad-file';
    },
  },
  actions: {
    noteStored: assign(({ event }) => {
      assertEvent(event, 'store.changed');
      return { bookmarks: event.state.video?.bookmarks ?? [] };
    }),
    notePlace: assign(({ event }) => {
      assertEvent(event, ['video.position', 'video.finished', 'video.failed']);
      return {
        latest: {
          path: event.path,
          positionMs: event.type === 'video.position' ? event.positionMs : 0,
        },
      };
    }),
    save: emit(({ context: { bookmarks, latest } }) => ({
      type: 'store.save' as const,
      changes: {
        video: {
          bookmarks: [latest, ...bookmarks.filter(({ path }) => path !== latest.path)]
            .filter(({ positionMs }) => positionMs > 0)
            .slice(0, MAX_BOOKMARKS),
        },
      },
    })),
  },
  delays: { saveEvery: SAVE_EVERY_MS },
}).createMachine({
  id: 'videoBookmarks',
  context: { bookmarks: [], latest: { path: '', positionMs: 0 } },
  initial: 'saved',
  on: { 'store.changed': { actions: 'noteStored' } },
  states: {
    saved: {
      on: { 'video.position': { target: 'movedOn', actions: 'notePlace' } },
    },
    movedOn: {
      description: 'The engine reports its position just before it stops or takes a new file.',
      exit: 'save',
      after: { saveEvery: 'saved' },
      on: {
        'video.position': { actions: 'notePlace' },
        'video.finished': { actions: 'notePlace' },
        'video.failed': { guard: 'isFaultOfFile', actions: 'notePlace' },
        'video.status': 'saved',
      },
    },
  },
});
