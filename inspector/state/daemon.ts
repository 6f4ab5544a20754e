// The page's picture of the daemon, and the feed that keeps it current.
import type {
  ActorView,
  Controls,
  Session,
  Trace,
  Update,
} from '../../protocols/inspector/feed.js';
import { fromTaggedJson } from '../../protocols/inspector/tagged-json.js';
import { Store } from './store.js';

export const MAX_HISTORY = 5_000;
const RETRY_MS = { first: 250, longest: 2_000 };

/** A trace, or a hole where some are missing. `lost` is unknown after a lost connection. */
export interface Moment {
  key: number;
  time: number;
  trace?: Trace;
  lost?: number;
}

export const connection = new Store<'connecting' | 'open' | 'lost'>('connecting');
/** Counts connections: what was fetched from an earlier daemon may be out of date. */
export const generation = new Store(0);
export const session = new Store<Session | undefined>(undefined);
export const controls = new Store<Controls | undefined>(undefined);
export const actors = new Store<ReadonlyMap<string, ActorView>>(new Map());
export const history = new Store<readonly Moment[]>([]);
/** What the latest update brought. `rewound` says that it replaces all that came before. */
export const news = new Store<{ moments: readonly Moment[]; rewound: boolean }>({
  moments: [],
  rewound: false,
});
/** On the daemon's clock, in milliseconds. */
export const now = new Store(0);

let nextKey = 0;

function receive(update: Update): void {
  const known = new Map(update.session ? [] : actors.value);
  for (const id of update.removed) known.delete(id);
  for (const actor of update.actors) known.set(actor.id, actor);
  now.set(update.time);
  actors.set(known);
  if (update.session) session.set(update.session);

  const moments: Moment[] = update.traces.map((trace) => ({
    key: nextKey++,
    time: trace.time,
    trace,
  }));
  if (update.lost > 0) moments.unshift({ key: nextKey++, time: update.time, lost: update.lost });
  remember(moments, update.session?.replay?.jumped ?? false);
  // Last, since a breakpoint's hit names one of those traces.
  if (update.session ?? update.controls) controls.set(update.controls);
}

function remember(moments: Moment[], rewound = false): void {
  if (moments.length === 0 && !rewound) return;
  history.set([...(rewound ? [] : history.value), ...moments].slice(-MAX_HISTORY));
  news.set({ moments, rewound });
}

/** Follows the daemon for as long as the page is open, through any restart. */
export function connect(wait = RETRY_MS.first): void {
  const socket = new WebSocket(new URL('api/feed', location.href).href.replace(/^http/, 'ws'));
  socket.addEventListener('open', () => {
    wait = RETRY_MS.first;
    generation.set(generation.value + 1);
    connection.set('open');
  });
  socket.addEventListener('message', ({ data }: MessageEvent<string>) => {
    receive(fromTaggedJson(JSON.parse(data)) as Update);
  });
  socket.addEventListener('close', () => {
    if (connection.value === 'open') remember([{ key: nextKey++, time: now.value }]);
    connection.set('lost');
    setTimeout(() => connect(Math.min(wait * 2, RETRY_MS.longest)), wait);
  });
}
