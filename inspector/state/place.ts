// Where the user is: `#/view/actor`, so that Back, reload and bookmarks work.
import { Store } from './store.js';

export const VIEWS = ['overview', 'cockpit', 'actors', 'chart', 'timeline', 'bus'] as const;
export type View = (typeof VIEWS)[number];

export interface Place {
  view: View;
  actor: string | undefined;
}

function readHash(): Place {
  const [, view, actor] = /^#\/(\w*)(?:\/(.+))?$/.exec(location.hash) ?? [];
  return {
    view: VIEWS.find((known) => known === view) ?? 'overview',
    actor: actor && (new URLSearchParams(`id=${actor}`).get('id') ?? undefined),
  };
}

export const place = new Store(readHash());
addEventListener('hashchange', () => place.set(readHash()));

export function linkTo({ view, actor }: Place): string {
  return `#/${view}${actor ? `/${encodeURIComponent(actor)}` : ''}`;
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
