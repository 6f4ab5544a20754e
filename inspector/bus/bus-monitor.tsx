import { useState } from 'preact/hooks';

import { useNow } from '../cockpit/actor-hooks.js';
import { Choice } from '../cockpit/controls.js';
import { Badge, Figure, type Tone } from '../cockpit/readouts.js';
import { matcherFor, SearchField } from '../shell/search-field.js';
import { useStore } from '../state/store.js';
import { clockText } from '../timeline/clock-text.js';
import { Gap, LogList, PauseButton, usePausable } from '../timeline/log-list.js';
import { asked } from '../why/causes.js';
import './bus.css';
import { counts, frames, loadBySecond, type SeenFrame } from './frames.js';

const ROW = 26;
const LOAD_SECONDS = 60;
const MEAN_OVER_SECONDS = 3;
/** The graph's top is at least this, so that a quiet bus looks quiet. */
const LEAST_SCALE = 0.25;

const KINDS: Record<SeenFrame['kind'], [text: string, tone: Tone]> = {
  received: ['in', 'off'],
  sent: ['out', 'info'],
  collided: ['collision', 'bad'],
};
const DIRECTIONS = [
  ['all', 'All'],
  ['received', 'In'],
  ['sent', 'Out'],
  ['collided', 'Collisions'],
] as const;

export function BusMonitor() {
  const [direction, setDirection] = useState<(typeof DIRECTIONS)[number][0]>('all');
  const [query, setQuery] = useState('');
  const { items: all, ...pausing } = usePausable(frames);
  const matches = matcherFor(query);
  const isWanted = ({ kind, from, to, type, fields, raw }: SeenFrame): boolean =>
    (direction === 'all' || direction === kind) &&
    matches(() => `${from} ${to} ${type} ${fields} ${raw}`);
  // At the press, or another row would be under the pointer by the release.
  const hold = (): void => pausing.setPaused(true);

  return (
    <section class="pane bus" aria-label="Bus monitor">
      <Summary />
      <div class="toolbar">
        <Choice label="Direction" value={direction} options={DIRECTIONS} onChange={setDirection} />
        <SearchField label="Filter" text={query} onChange={setQuery} />
        <PauseButton {...pausing} />
      </div>
      <LogList
        {...pausing}
        items={all.filter(({ frame }) => !frame || isWanted(frame))}
        label="Frames"
        rowHeight={ROW}
        empty={all.length > 0 ? 'No frame matches.' : 'Frames appear here as they cross the I-Bus.'}
        paint={() => ({
          row: ({ time, frame, trace, lost }) =>
            frame ? (
              <button
                class={`log-row ${frame.kind}`}
                title="Why?"
                onPointerDown={hold}
                onFocus={hold}
                onClick={() => asked.set(trace)}
              >
                <FrameRow time={time} {...frame} />
              </button>
            ) : (
              <Gap lost={lost} />
            ),
        })}
      />
    </section>
  );
}

function FrameRow({ time, kind, from, to, type, fields, raw }: SeenFrame & { time: number }) {
  const [text, tone] = KINDS[kind];
  return (
    <>
      <time>{clockText(time)}</time>
      <Badge tone={tone}>{text}</Badge>
      <code class="route">{`${from.padEnd(4)} → ${to}`}</code>
      <span title={fields}>
        <strong>{type}</strong> <code>{fields}</code>
      </span>
      <code title={raw}>{raw}</code>
    </>
  );
}

function Summary() {
  const { received, sent, collided, noise } = useStore(counts);
  const load = loadBySecond(frames.value, useNow(1000), LOAD_SECONDS);
  const mean =
    load.slice(-MEAN_OVER_SECONDS).reduce((sum, share) => sum + share) / MEAN_OVER_SECONDS;
  const top = Math.max(...load, LEAST_SCALE);
  return (
    <div class="summary">
      <div class="load">
        <Figure label="Bus load" value={Math.round(mean * 100)} unit="%" />
        <svg
          role="img"
          aria-label="The load over the last minute"
          viewBox={`0 0 ${LOAD_SECONDS} 1`}
          preserveAspectRatio="none"
        >
          {load.map((share, second) => {
            const height = Math.max(share / top, 0.03);
            return <rect x={second} y={1 - height} width="0.7" height={height} />;
          })}
        </svg>
      </div>
      <Figure label="Received" value={received} />
      <Figure label="Sent" value={sent} />
      <Figure label="Collisions" value={collided} />
      <Figure label="Noise" value={noise} unit="B" />
    </div>
  );
}
