import { useState } from 'preact/hooks';

import type { ActorView } from '../../protocols/inspector/feed.js';
import { matcherFor, SearchField } from '../shell/search-field.js';
import { actors } from '../state/daemon.js';
import { linkTo, place, type View } from '../state/place.js';
import { useSelected, useStore } from '../state/store.js';
import { innermost } from '../timeline/trace-text.js';
import { shortName, stateText } from './actor-text.js';
import './actors.css';
import { useHasChanged } from './use-has-changed.js';

const searchText = (actor: ActorView): string =>
  `${actor.id} ${actor.machine} ${actor.subsystem} ${stateText(actor)} ${actor.lastError ?? ''}`;

function groupBy(views: ActorView[], key: 'system' | 'subsystem'): [string, ActorView[]][] {
  const names = [...new Set(views.map((view) => view[key]))];
  return names.map((name) => [name, views.filter((view) => view[key] === name)]);
}

/** Each actor followed by those that belong to it. */
function inFamilyOrder(views: ActorView[]): ActorView[] {
  const isRoot = ({ parent }: ActorView): boolean => !views.some(({ id }) => id === parent);
  const withChildren = (view: ActorView): ActorView[] => [
    view,
    ...views.filter(({ parent }) => parent === view.id).flatMap(withChildren),
  ];
  return views.filter(isRoot).flatMap(withChildren);
}

/** The arrow keys walk through the search field and the visible actors. */
function moveFocus(event: KeyboardEvent & { currentTarget: HTMLElement }): void {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step) return;
  event.preventDefault();
  const stops = [
    ...event.currentTarget.querySelectorAll<HTMLElement>('input, summary, details[open] a'),
  ];
  stops[stops.findIndex((stop) => stop === document.activeElement) + step]?.focus();
}

export function ActorTree({ chosen, opens }: { chosen: string | undefined; opens: View }) {
  const [query, setQuery] = useState('');
  const matches = matcherFor(query);
  const found = (): ActorView[] =>
    [...actors.value.values()].filter((actor) => matches(() => searchText(actor)));
  // Contexts change all the time; the tree itself is drawn again only when its members do.
  useSelected(actors, () =>
    found()
      .map(({ id }) => id)
      .join('\n'),
  );
  const shown = found();
  const tabStop = shown.find(({ id }) => id === chosen) ?? shown[0];

  return (
    <nav class="pane tree" aria-label="Actors" onKeyDown={moveFocus}>
      <div class="toolbar">
        <SearchField label="Find an actor" text={query} onChange={setQuery} />
      </div>
      <div class="branches">
        {!query && <CrashedActors {...{ chosen, opens }} />}
        {groupBy(shown, 'system').map(([system, members]) => (
          <section key={system}>
            <h2>
              {system} <span>{members.length}</span>
            </h2>
            {groupBy(members, 'subsystem').map(([subsystem, group]) => (
              <details key={subsystem} open>
                <summary tabindex={-1}>{subsystem}</summary>
                {inFamilyOrder(group).map(({ id }) => (
                  <Leaf
                    key={id}
                    {...{ id, opens }}
                    isChosen={id === chosen}
                    isTabStop={id === tabStop?.id}
                  />
                ))}
              </details>
            ))}
          </section>
        ))}
        {shown.length === 0 && <p class="empty">No actor matches.</p>}
      </div>
    </nav>
  );
}

export function CrashedActors({ chosen, opens }: { chosen?: string; opens: View }) {
  const crashed = (): string[] =>
    [...actors.value.values()].flatMap(({ id, crashes }) => (crashes > 0 ? id : []));
  if (!useSelected(actors, () => crashed().join('\n'))) return null;
  return (
    <details class="troubled" open>
      <summary tabindex={-1}>Have crashed</summary>
      {crashed().map((id) => (
        <Leaf key={id} {...{ id, opens }} isChosen={id === chosen} isTabStop={!chosen} />
      ))}
    </details>
  );
}

function Leaf(props: { id: string; opens: View; isChosen: boolean; isTabStop: boolean }) {
  const { id, opens, isChosen, isTabStop } = props;
  useStore(place);
  useSelected(actors, (known) => JSON.stringify([known.get(id)?.state, known.get(id)?.crashes]));
  const actor = actors.value.get(id);
  const brief = actor ? innermost(stateText(actor)) : '';
  const hasChanged = useHasChanged(brief);
  if (!actor) return null;
  const { state, crashes, parent, lastError } = actor;
  return (
    <a
      href={linkTo({ view: opens, actor: id })}
      class={`${state === null ? 'down' : ''} ${parent ? 'child' : ''}`}
      aria-current={isChosen || undefined}
      tabindex={isTabStop ? 0 : -1}
      title={[`${id}: ${stateText(actor)}`, lastError ?? []].flat().join('\n')}
    >
      <span class="name">{shortName(actor)}</span>
      {crashes > 0 && (
        <span class="badge bad" aria-label={`crashes: ${crashes}`}>
          ↻ {crashes}
        </span>
      )}
      <span class={`state ${hasChanged ? 'changed' : ''}`} key={brief}>
        {brief}
      </span>
    </a>
  );
}
