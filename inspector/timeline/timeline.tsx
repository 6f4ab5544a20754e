import { useState } from 'preact/hooks';

import type { Trace } from '../../protocols/inspector/feed.js';
import { ValueTree } from '../actors/value-tree.js';
import { Button, Choice } from '../cockpit/controls.js';
import { matcherFor, SearchField } from '../shell/search-field.js';
import { history } from '../state/daemon.js';
import { clockText } from './clock-text.js';
import { Gap, LogList, PauseButton, usePausable } from './log-list.js';
import { type Scope, SCOPES } from './scopes.js';
import { lifelinesOf, Lifelines, SEQUENCE_ROW, SequenceRow } from './sequence.js';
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
  const items = moments.filter(
    ({ trace }) =>
      !trace || (SCOPES[scope].admits(trace, actor) && matches(() => searchText(trace))),
  );
  const lifelines = form === 'sequence' ? lifelinesOf(items) : undefined;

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
        items={items}
        label="Events"
        rowHeight={lifelines ? SEQUENCE_ROW : LIST_ROW}
        header={lifelines && <Lifelines names={lifelines} />}
        empty={moments.length > 0 ? 'No such event yet.' : 'Events appear here as they happen.'}
        row={(moment) => {
          const { trace } = moment;
          if (!trace) return <Gap lost={moment.lost} />;
          const open = (): void => {
            pausing.setPaused(true);
            setOpened(trace);
          };
          const isOpen = pausing.isPaused && trace === opened;
          // It pauses at the press, or another row would be under the pointer by the release.
          return (
            <button
              class={lifelines ? 'sequence-row' : 'log-row'}
              aria-pressed={isOpen}
              onPointerDown={() => pausing.setPaused(true)}
              onFocus={() => pausing.setPaused(true)}
              onClick={open}
            >
              {lifelines ? (
                <SequenceRow trace={trace} names={lifelines} />
              ) : (
                <ListRow trace={trace} />
              )}
            </button>
          );
        }}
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
  const listeners = [...trace.steps.map((step) => moveText(step) || step.actor), ...trace.ports];
  return (
    <aside class="trace-details" aria-label="Event">
      <Button label="Close" icon="close" iconOnly tone="quiet" onClick={onClose} />
      <p>
        From <strong>{trace.source ?? OUTSIDE}</strong> to{' '}
        <strong>{listeners.join('; ') || 'nobody'}</strong>
      </p>
      <ValueTree key={trace} value={trace.event} />
    </aside>
  );
}
