import { useEffect, useRef, useState } from 'preact/hooks';

import { describeDuration } from '../../protocols/inspector/chart.js';
import type { Trace } from '../../protocols/inspector/feed.js';
import { Button, Toggle } from '../cockpit/controls.js';
import { Heading, Hint } from '../cockpit/readouts.js';
import { actors } from '../state/daemon.js';
import { useStore } from '../state/store.js';
import { eventFields, eventName, moveText, OUTSIDE } from '../timeline/trace-text.js';
import { asked, causesOf, effectsOf, traceWithId } from './causes.js';
import './why.css';

const MAX_ROWS = 200;
const REFRESH_MS = 1_000;

/** Bytes on the wire, and timers that change nothing or only pace the wire. */
function isPlumbing({ event: { type }, source = '', steps }: Trace): boolean {
  if (/^(serial\.|ibus\.(framed|traffic)$)/.test(type)) return true;
  if (!type.startsWith('xstate.')) return false;
  return actors.value.get(source)?.subsystem === 'ibus' || !steps.some(({ move }) => move);
}

export function WhyPanel() {
  const subject = useStore(asked);
  return subject ? <Explanation key={subject.id} subject={subject} /> : null;
}

function Explanation({ subject }: { subject: Trace }) {
  const panel = useRef<HTMLElement>(null);
  const [showsAll, setShowsAll] = useState(false);
  const [causes] = useState(() => causesOf(subject));
  const [effects, setEffects] = useState(() => effectsOf(subject));

  useEffect(() => {
    const opener = document.activeElement;
    panel.current?.focus();
    const timer = setInterval(
      () => traceWithId(subject.id) && setEffects(effectsOf(subject)),
      REFRESH_MS,
    );
    return () => {
      clearInterval(timer);
      if (opener instanceof HTMLElement) opener.focus();
    };
  }, []);

  const close = (): void => asked.set(undefined);
  const wanted = (trace: Trace): boolean => showsAll || !isPlumbing(trace);
  const row = (trace: Trace) => <Row key={trace.id} trace={trace} since={subject.time} />;
  const [first, ...between] = causes;
  const [later, followers] = [between.filter(wanted), effects.filter(wanted)];
  const isWhole = (first ?? subject).cause === undefined;
  return (
    <aside
      class="pane why"
      aria-label="Why"
      tabindex={-1}
      ref={panel}
      onKeyDown={({ key }) => key === 'Escape' && close()}
    >
      <div class="toolbar">
        <h2>Why {eventName(subject)}?</h2>
        <Toggle label="Every step" on={showsAll} onChange={setShowsAll} />
        <Button label="Close" icon="close" iconOnly tone="quiet" onClick={close} />
      </div>
      <div class="body">
        <Heading>{isWhole ? 'It began with' : 'The earliest cause that the page has'}</Heading>
        <ol aria-label="Causes">
          {first && row(first)}
          {later.length > MAX_ROWS && <li class="more">{later.length - MAX_ROWS} more</li>}
          {later.slice(-MAX_ROWS).map(row)}
          <Row trace={subject} since={subject.time} isSubject />
        </ol>
        <Heading>What followed</Heading>
        <ol aria-label="Effects">
          {followers.slice(0, MAX_ROWS).map(row)}
          {followers.length > MAX_ROWS && <li class="more">{followers.length - MAX_ROWS} more</li>}
        </ol>
        {followers.length === 0 && <Hint>Nothing so far.</Hint>}
      </div>
    </aside>
  );
}

function Row({ trace, since, isSubject }: { trace: Trace; since: number; isSubject?: true }) {
  const offset = Math.round(trace.time - since);
  const moves = trace.steps.filter(({ move }) => move).map(moveText);
  return (
    <li aria-current={isSubject}>
      <button onClick={() => asked.set(trace)}>
        <time>
          {offset !== 0 && `${offset < 0 ? '−' : '+'}${describeDuration(Math.abs(offset))}`}
        </time>
        <span>
          <strong>{eventName(trace)}</strong> <small>from {trace.source ?? OUTSIDE}</small>
        </span>
        <bdi>{eventFields(trace)}</bdi>
        {moves.map((move) => (
          <span class="move">{move}</span>
        ))}
      </button>
    </li>
  );
}
