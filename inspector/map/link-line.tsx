import { useEffect, useMemo, useState } from 'preact/hooks';

import { atEndOf, rounded } from '../chart/paths.js';
import { news } from '../state/daemon.js';
import { Store } from '../state/store.js';
import type { PlacedLink } from './arrange.js';
import { edgeKey } from './graph.js';
import { edgesTakenBy } from './use-system-map.js';

const LIT_MS = 450;
const HEAD = 'M0 0l-6.5 3.2v-6.4z';
const EVENTS_IN_TOOLTIP = 12;

/** The edges that the latest update's events took. */
const taken = new Store<ReadonlySet<string>>(new Set());
news.subscribe(({ moments }) =>
  taken.set(new Set(moments.flatMap(({ trace }) => (trace ? edgesTakenBy(trace) : [])))),
);

function useIsLit({ edges }: PlacedLink): boolean {
  const [isLit, setLit] = useState(false);
  useEffect(() => {
    const keys = edges.map(({ from, to }) => edgeKey(from, to));
    let timer: ReturnType<typeof setTimeout> | undefined;
    const stop = taken.subscribe((latest) => {
      if (!keys.some((key) => latest.has(key))) return;
      setLit(true);
      clearTimeout(timer);
      timer = setTimeout(() => setLit(false), LIT_MS);
    });
    return () => {
      stop();
      clearTimeout(timer);
      setLit(false);
    };
  }, [edges]);
  return isLit;
}

/** Wider for more kinds of event, and lit while they pass. */
export function LinkLine({ link, pointedAt }: { link: PlacedLink; pointedAt: string | undefined }) {
  const { ends, edges, arrives, points } = link;
  const events = useMemo(() => [...new Set(edges.flatMap((edge) => edge.events))].sort(), [edges]);
  const isNear = edges.some(({ from, to }) => from === pointedAt || to === pointedAt);
  const more = events.length - EVENTS_IN_TOOLTIP;
  const tooltip = [
    ends.join(arrives[0] ? (arrives[1] ? ' ↔ ' : ' ← ') : ' → '),
    ...events.slice(0, EVENTS_IN_TOOLTIP),
    ...(more > 0 ? [`and ${more} more`] : []),
  ];
  return (
    <g
      class={`link ${useIsLit(link) ? 'lit' : ''} ${isNear ? 'near' : ''}`}
      data-link={ends.join(' ')}
    >
      <title>{tooltip.join('\n')}</title>
      <path class="shaft" d={rounded(points)} stroke-width={1 + Math.log10(events.length) / 1.5} />
      {arrives[0] && <path d={HEAD} transform={atEndOf(points.toReversed())} />}
      {arrives[1] && <path d={HEAD} transform={atEndOf(points)} />}
    </g>
  );
}
