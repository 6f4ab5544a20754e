import { useState } from 'preact/hooks';

import type { Trace } from '../../protocols/inspector/feed.js';
import { ValueTree } from '../actors/value-tree.js';
import { Button, Choice } from '../cockpit/controls.js';
import { matcherFor, SearchField } from '../shell/search-field.js';
import { history, type Moment } from '../state/daemon.js';
import { asked } from '../why/causes.js';
import { clockText } from './clock-text.js';
import { Gap, LogList, type Painter, PauseButton, usePausable } from './log-list.js';
import { type Scope, SCOPES } from './scopes.js';
import { lifelinesOf, SEQUENCE_ROW, SequenceHeader, SequenceRow } from './sequence.js';
import './timeline.css';
import {
  eventFields,
  eventName,
  listenersOf,
  moveText,
  OUTSIDE,
  searchText,
} from './trace-text.js';

const LIST_ROW = 24;
const FORMS = [
  ['list', 'List'],
  ['sequence', 'Sequence'],
] as const;

export function Timeline({ actor }: { actor: string | undefined }) {
  const [form, setForm] = useState<'list' | 'sequence'>('list');
  const [scope, setScope] = useState<Scope>('main');
  const [query, setQuery] = useState('');
  const [opened, setOpened] = useState<Trace>();
  const { items: moments, ...pausing } = usePausable(history);
  const matches = matcherFor(query);
  const isWanted = (trace: Trace): boolean =>
    SCOPES[scope].admits(trace, actor) && matches(() => searchText(trace));

  const paint: Painter<Moment> = (inSight, width) => {
    const lifelines = form === 'sequence' ? lifelinesOf(inSight, width) : undefined;
    // At the press, or another row would be under the pointer by the release.
    const hold = (): void => pausing.setPaused(true);
    return {
      header: lifelines && <SequenceHeader {...lifelines} />,
      row: ({ trace, lost }) =>
        trace ? (
          <button
            class={lifelines ? 'sequence-row' : 'log-row'}
            aria-pressed={pausing.isPaused && trace === opened}
            onPointerDown={hold}
            onFocus={hold}
            onClick={() => setOpened(trace)}
          >
            {lifelines ? <SequenceRow trace={trace} {...lifelines} /> : <ListRow trace={trace} />}
          </button>
        ) : (
          <Gap lost={lost} />
        ),
    };
  };

  return (
    <section class="pane timeline" aria-label="Timeline">
      <div class="toolbar">
        <Choice label="Form" value={form} options={FORMS} onChange={setForm} />
        <select
          aria-label="Which events"
          value={scope}
          onChange={({ currentTarget }) => setScope(currentTarget.value as Scope)}
        >
          {Object.entries(SCOPES).map(([value, { title }]) => (
            <option value={value}>{title}</option>
          ))}
        </select>
        <SearchField label="Filter" text={query} onChange={setQuery} />
        <PauseButton {...pausing} />
      </div>
      <LogList
        {...pausing}
        items={moments.filter(({ trace }) => !trace || isWanted(trace))}
        label="Events"
        rowHeight={form === 'list' ? LIST_ROW : SEQUENCE_ROW}
        empty={query ? 'No such event yet.' : 'Events appear here as they happen.'}
        paint={paint}
      />
      {pausing.isPaused && opened && (
        <TraceDetails trace={opened} onClose={() => setOpened(undefined)} />
      )}
    </section>
  );
}

function ListRow({ trace }: { trace: Trace }) {
  const moves = trace.steps.filter(({ move }) => move).map(moveText);
  return (
    <>
      <time>{clockText(trace.time)}</time>
      <span class="source">{trace.source ?? OUTSIDE}</span>
      <span>
        <strong class={trace.event.type === 'supervisor.crashed' ? 'crash' : ''}>
          {eventName(trace)}
        </strong>
        {moves.length > 0 && <span class="moves">{moves.join('; ')}</span>}
        <bdi class="fields">{eventFields(trace)}</bdi>
      </span>
      <span class="listeners">{listenersOf(trace).join(', ')}</span>
    </>
  );
}

function TraceDetails({ trace, onClose }: { trace: Trace; onClose: () => void }) {
  const heard = trace.steps.map(({ actor, move, transitions }) => {
    if (move) return `${actor} (${move.from} → ${move.to})`;
    return transitions.length > 0 ? actor : `${actor} (ignored)`;
  });
  return (
    <aside class="trace-details" aria-label="Event">
      <Button label="Close" icon="close" iconOnly tone="quiet" onClick={onClose} />
      <Button label="Why?" onClick={() => asked.set(trace)} />
      <p>
        From <strong>{trace.source ?? OUTSIDE}</strong> to{' '}
        {[...heard, ...trace.ports].join(', ') || 'nobody'}
      </p>
      <ValueTree key={trace} value={trace.event} />
    </aside>
  );
}
