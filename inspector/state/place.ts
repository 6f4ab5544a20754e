// Where the user is: `#/view/actor?pin=…`, so that Back, reload and bookmarks work.
import { Store } from './store.js';

const VIEWS = [
  'map',
  'overview',
  'cockpit',
  'actors',
  'chart',
  'timeline',
  'bus',
  'owner',
] as const;
export type View = (typeof VIEWS)[number];

const MAX_PINS = 4;

export interface Place {
  /** None until the user chooses. */
  view: View | undefined;
  actor: string | undefined;
  /** The actors whose charts stand under the map. */
  pins: readonly string[];
  /** The boxes of the map that are open. */
  open: readonly string[];
  simulators: boolean;
}

function readHash(): Place {
  const [, view, actor, search] = /^#\/(\w*)(?:\/([^?]*))?(\?.*)?$/.exec(location.hash) ?? [];
  const query = new URLSearchParams(search);
  return {
    view: VIEWS.find((known) => known === view),
    actor: actor ? (new URLSearchParams(`id=${actor}`).get('id') ?? undefined) : undefined,
    pins: [...new Set(query.getAll('pin'))].slice(-MAX_PINS),
    open: query.getAll('open'),
    simulators: query.has('simulators'),
  };
}

export const place = new Store(readHash());
addEventListener('hashchange', () => place.set(readHash()));

/** The address of the present place, with these changes. */
export function linkTo(changes: Partial<Place>): string {
  const { view = '', actor, pins, open, simulators } = { ...place.value, ...changes };
  const query = [
    ...pins.map((id) => `pin=${encodeURIComponent(id)}`),
    ...open.map((id) => `open=${encodeURIComponent(id)}`),
    ...(simulators ? ['simulators'] : []),
  ].join('&');
  return `#/${view}${actor ? `/${encodeURIComponent(actor)}` : ''}${query && `?${query}`}`;
}

export function goTo(changes: Partial<Place>): void {
  location.hash = linkTo(changes);
}

export function toggled(list: readonly string[], item: string): string[] {
  return list.includes(item) ? list.filter((other) => other !== item) : [...list, item];
}

/** The oldest pin makes room. */
export function withPin(pins: readonly string[], id: string): string[] {
  return [...new Set([...pins, id])].slice(-MAX_PINS);
}

function matching(query: string): Store<boolean> {
  const media = matchMedia(query);
  const store = new Store(media.matches);
  media.addEventListener('change', () => store.set(media.matches));
  return store;
}

/** As in shell.css. */
export const hasRoomForOverview = matching('(min-width: 1100px)');
export const hasRoomForTree = matching('(min-width: 760px)');
