import { useEffect, useState } from 'preact/hooks';

import type { Trace } from '../../protocols/inspector/feed.js';
import { portId, type SystemMap } from '../../protocols/inspector/system-map.js';
import { actors, generation, news } from '../state/daemon.js';
import { complain, request } from '../state/requests.js';
import { useSelected, useStore } from '../state/store.js';
import { edgeKey } from './graph.js';

/** Actors come in bunches, as when a phone connects. */
const SETTLE_MS = 400;

/** The keys of the edges along which an event passed to somebody who acted on it. */
export function edgesTakenBy({ source, byPort, steps, ports }: Trace): string[] {
  if (source === undefined) return [];
  const from = byPort ? portId(source) : source;
  const acted = steps.flatMap(({ actor, transitions }) => (transitions.length > 0 ? actor : []));
  return [...acted, ...ports.map(portId)].flatMap((to) => (to === from ? [] : edgeKey(from, to)));
}

/** Fetched again when the actors change, or an event takes a way that it lacks. */
export function useSystemMap(): SystemMap | undefined {
  const [map, setMap] = useState<SystemMap>();
  const [surprises, setSurprises] = useState(0);
  const [known] = useState(() => new Set<string>());
  const ids = useSelected(actors, (present) => [...present.keys()].join('\n'));

  useEffect(() => {
    if (ids === '') return;
    const load = (): void =>
      void request<SystemMap>('api/map').then((answer) => {
        for (const { from, to } of [...answer.edges, ...answer.portEdges]) {
          known.add(edgeKey(from, to));
        }
        setMap(answer);
      }, complain);
    const timer = setTimeout(load, map ? SETTLE_MS : 0);
    return () => clearTimeout(timer);
  }, [ids, surprises, useStore(generation)]);

  useEffect(
    () =>
      news.subscribe(({ moments }) => {
        const before = known.size;
        if (before === 0) return;
        for (const { trace } of moments) {
          for (const key of trace ? edgesTakenBy(trace) : []) known.add(key);
        }
        if (known.size > before) setSurprises((count) => count + 1);
      }),
    [],
  );
  return map;
}
