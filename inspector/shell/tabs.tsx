import { useEffect } from 'preact/hooks';

import { goTo, linkTo, place, type View } from '../state/place.js';
import { useStore } from '../state/store.js';
import { Icon, type IconName } from './icon.js';

const TABS: Record<View, [title: string, icon: IconName]> = {
  map: ['Map', 'map'],
  overview: ['Overview', 'overview'],
  cockpit: ['Cockpit', 'wheel'],
  actors: ['Actors', 'tree'],
  chart: ['Statechart', 'chart'],
  timeline: ['Timeline', 'timeline'],
  bus: ['Bus', 'bus'],
  owner: ['My car', 'car'],
};

/** The views as links. The digits choose one, and `/` goes to the first search field. */
export function Tabs({ views, view }: { views: View[]; view: View | undefined }) {
  useStore(place);
  useEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      const isTyping =
        event.target instanceof Element && event.target.matches('input, textarea, select');
      if (isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
      const wanted = views[Number(event.key) - 1];
      if (wanted) goTo({ view: wanted });
      if (event.key !== '/') return;
      event.preventDefault();
      document.querySelector<HTMLElement>('input[type=search]')?.focus();
    };
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  }, [views]);

  return (
    <nav class="tabs" aria-label="Views">
      {views.map((each, index) => (
        <a
          key={each}
          href={linkTo({ view: each })}
          aria-current={each === view ? 'page' : undefined}
          aria-keyshortcuts={String(index + 1)}
        >
          <Icon name={TABS[each][1]} />
          {TABS[each][0]}
        </a>
      ))}
    </nav>
  );
}
