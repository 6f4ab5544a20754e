import { useState } from 'preact/hooks';

import { statesOf } from '../../protocols/inspector/chart.js';
import type { Breakpoint } from '../../protocols/inspector/feed.js';
import { useActorChart } from '../actors/use-actor-chart.js';
import { Button, SubmitButton, TextForm } from '../cockpit/controls.js';
import { Heading, Item } from '../cockpit/readouts.js';
import { Icon } from '../shell/icon.js';
import { actors, controls } from '../state/daemon.js';
import { complain, post } from '../state/requests.js';
import { useSelected } from '../state/store.js';
import { asked, traceWithId } from '../why/causes.js';

const textOf = (breakpoint: Breakpoint): string =>
  'event' in breakpoint ? breakpoint.event : `${breakpoint.actor} in ${breakpoint.state}`;

const listed = (): readonly Breakpoint[] => controls.value?.breakpoints ?? [];
const save = (list: Breakpoint[]): void => void post('api/breakpoints', list).catch(complain);
const without = (unwanted: Breakpoint): Breakpoint[] =>
  listed().filter((other) => textOf(other) !== textOf(unwanted));
const add = (breakpoint: Breakpoint): void => save([...without(breakpoint), breakpoint]);

export function BreakpointsButton({ actor }: { actor: string | undefined }) {
  const list = useSelected(controls, (current) => current?.breakpoints) ?? [];
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <button
        class={`button ${list.length === 0 ? 'icon-only' : ''}`}
        popovertarget="breakpoints"
        title="Breakpoints"
        aria-label="Breakpoints"
      >
        <Icon name="flag" />
        {list.length > 0 && list.length}
      </button>
      <div
        id="breakpoints"
        class="menu breakpoints"
        popover="auto"
        onToggle={({ newState }) => setOpen(newState === 'open')}
      >
        <Heading>Pause when an actor enters a state</Heading>
        {isOpen && <StateForm first={actor} />}
        <Heading>Pause when an event passes</Heading>
        <TextForm
          label="Such as music.next, or hfp.*"
          action="Break on event"
          onSubmit={(event) => add({ event: event.trim() })}
        />
        {list.map((breakpoint) => (
          <Item key={textOf(breakpoint)} title={textOf(breakpoint)}>
            <Button
              label={`Remove ${textOf(breakpoint)}`}
              icon="close"
              iconOnly
              tone="quiet"
              onClick={() => save(without(breakpoint))}
            />
          </Item>
        ))}
      </div>
    </>
  );
}

function StateForm({ first = '' }: { first: string | undefined }) {
  const ids = useSelected(actors, (known) => [...known.keys()].sort().join('\n')).split('\n');
  const [actor, setActor] = useState(first);
  const [chosen, choose] = useState('');
  const root = useActorChart(actor)?.chart.root;
  const paths = root ? statesOf(root).flatMap(({ path }) => path || []) : [];
  const state = paths.includes(chosen) ? chosen : paths[0];
  const submit = (event: Event): void => {
    event.preventDefault();
    if (state) add({ actor, state });
  };
  return (
    <form onSubmit={submit}>
      <select
        aria-label="Actor"
        value={actor}
        onChange={({ currentTarget }) => setActor(currentTarget.value)}
      >
        {ids.map((id) => (
          <option value={id}>{id}</option>
        ))}
      </select>
      <select
        aria-label="State"
        value={state}
        onChange={({ currentTarget }) => choose(currentTarget.value)}
      >
        {paths.map((path) => (
          <option value={path}>{path}</option>
        ))}
      </select>
      <SubmitButton label="Break on state" disabled={!state} />
    </form>
  );
}

export function HitNote() {
  const hit = useSelected(controls, (current) => current?.hit);
  if (!hit) return null;
  const trace = traceWithId(hit.trace);
  return (
    <p class="hit" role="status">
      <span>Stopped at {textOf(hit.breakpoint)}</span>
      {trace && <Button label="Why?" tone="quiet" onClick={() => asked.set(trace)} />}
    </p>
  );
}
