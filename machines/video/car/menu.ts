import { assertEvent, assign, emit, enqueueActions, not, setup } from 'xstate';

import { titleOf } from '../../../protocols/video/file-names.js';
import type { Displays, MenuChosen, MenuPage } from '../../car/display/events.js';
import type { Ignition } from '../../car/radio/events.js';
import { type Notice, notice, type Stored } from '../../kernel/events.js';
import type {
  FolderEvent,
  ListFolder,
  SavedVideo,
  StatusChanged,
  VideoKeyPressed,
  Watch,
} from '../events.js';
import { MAX_PLAYLIST_FILES } from '../playlist-context.js';
import { isOpen } from '../status.js';

/** A USB stick may be mounted, or pulled out, at any time. */
export const RELIST_MS = 30_000;
const PAGE = 'video';

interface Context extends SavedVideo {
  paths: string[];
  ignitionOn: boolean;
  hasMonitor: boolean;
  engineOpen: boolean;
  /** What was last wrong with the folder, so that it is said once. */
  complaint: string | null;
  counters: { unlistedFiles: number };
}

type InputEvent =
  | Ignition
  | Displays
  | MenuChosen
  | FolderEvent
  | StatusChanged
  | VideoKeyPressed
  | Stored<{ video: SavedVideo }>;

function factsIn(event: InputEvent): Partial<Context> {
  assertEvent(event, ['car.ignition', 'car.displays', 'video.status', 'store.changed']);
  if (event.type === 'car.ignition') return { ignitionOn: event.position !== 'off' };
  if (event.type === 'car.displays') return { hasMonitor: event.kind === 'monitor' };
  if (event.type === 'video.status') return { engineOpen: isOpen(event.status) };
  return { bookmarks: event.state.video?.bookmarks ?? [] };
}

function listingIn(event: InputEvent): Pick<Context, 'paths' | 'complaint' | 'counters'> {
  assertEvent(event, ['videoFolder.listed', 'videoFolder.unreadable']);
  if (event.type === 'videoFolder.unreadable') {
    return { paths: [], complaint: event.message, counters: { unlistedFiles: 0 } };
  }
  const { paths, leftOut } = event;
  const tooMany = `The Video menu lists only the first ${MAX_PLAYLIST_FILES} files of its folder`;
  return { paths, complaint: leftOut > 0 ? tooMany : null, counters: { unlistedFiles: leftOut } };
}

const page = (paths: string[]): MenuPage => ({
  type: 'menu.page',
  page: PAGE,
  title: { en: 'Video', de: 'Video' },
  items: paths.map(titleOf),
});

/** The video that was left last, or else the first. */
function indexToResume({ paths, bookmarks }: Context): number {
  return bookmarks.map(({ path }) => paths.indexOf(path)).find((index) => index >= 0) ?? 0;
}

const note = { actions: 'note' } as const;

/** Offers the folder's videos in the car's menu, each from where it was left. */
export const videoMenuMachine = setup({
  types: {
    context: {} as Context,
    events: {} as InputEvent,
    emitted: {} as MenuPage | ListFolder | Watch | Notice,
  },
  guards: {
    canBeSeen: ({ context }) => context.ignitionOn && context.hasMonitor,
    isListed: ({ context, event }) => {
      assertEvent(event, 'menu.chosen');
      return event.page === PAGE && event.index in context.paths;
    },
    asksToResume: ({ context, event }) => {
      assertEvent(event, 'video.key');
      return (
        (event.key === 'play' || event.key === 'playPause') &&
        !context.engineOpen &&
        context.paths.length > 0
      );
    },
  },
  actions: {
    note: assign(({ event }) => factsIn(event)),
    list: emit({ type: 'videoFolder.list' }),
    takeListing: enqueueActions(({ context, event, enqueue }) => {
      const listing = listingIn(event);
      const { paths, complaint } = listing;
      enqueue.assign(listing);
      if (paths.join('\0') !== context.paths.join('\0')) enqueue.emit(page(paths));
      if (complaint && complaint !== context.complaint) enqueue.emit(notice('warn', complaint));
    }),
    forgetListing: assign({ paths: [] }),
    hidePage: emit(page([])),
    watch: emit(({ context, event }) => {
      const { paths, bookmarks } = context;
      const index = event.type === 'menu.chosen' ? event.index : indexToResume(context);
      const startMs = bookmarks.find(({ path }) => path === paths[index])?.positionMs ?? 0;
      return { type: 'video.watch' as const, paths, index, startMs };
    }),
  },
  delays: { relist: RELIST_MS },
}).createMachine({
  id: 'videoMenu',
  meta: { ownerEvents: ['menu.chosen'] },
  context: {
    paths: [],
    bookmarks: [],
    ignitionOn: false,
    hasMonitor: false,
    engineOpen: false,
    complaint: null,
    counters: { unlistedFiles: 0 },
  },
  initial: 'hidden',
  on: { 'car.ignition': note, 'car.displays': note, 'video.status': note, 'store.changed': note },
  states: {
    hidden: {
      description: 'The car is parked, or has no board monitor.',
      entry: ['forgetListing', 'hidePage'],
      always: { guard: 'canBeSeen', target: 'offered' },
    },
    offered: {
      entry: 'list',
      always: { guard: not('canBeSeen'), target: 'hidden' },
      after: { relist: { target: 'offered', reenter: true } },
      on: {
        'videoFolder.listed': { actions: 'takeListing' },
        'videoFolder.unreadable': { actions: 'takeListing' },
        'menu.chosen': { guard: 'isListed', actions: 'watch' },
        'video.key': { guard: 'asksToResume', actions: 'watch' },
      },
    },
  },
});
