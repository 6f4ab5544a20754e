import { useEffect, useState } from 'preact/hooks';

import type { ActorChart } from '../../protocols/inspector/feed.js';
import { actors, generation } from '../state/daemon.js';
import { actorPath, complain, request } from '../state/requests.js';
import { useSelected, useStore } from '../state/store.js';

/** The chart and the form ask at the same time, and share one request. */
let latest: { key: string; answer: Promise<ActorChart> } | undefined;

/** An actor's chart and the events that it takes. It stays after the actor has left. */
export function useActorChart(id: string | undefined): ActorChart | undefined {
  const [loaded, setLoaded] = useState<{ id: string; answer: ActorChart }>();
  const exists = useSelected(actors, (known) => id !== undefined && known.has(id));
  const key = `${useStore(generation)} ${id ?? ''}`;
  useEffect(() => {
    if (!exists || id === undefined) return;
    if (latest?.key !== key) latest = { key, answer: request(`${actorPath(id)}/chart`) };
    let isWanted = true;
    latest.answer.then(
      (answer) => isWanted && setLoaded({ id, answer }),
      (error: unknown) => {
        latest = undefined;
        complain(error);
      },
    );
    return () => (isWanted = false);
  }, [key, exists]);
  return loaded?.id === id ? loaded?.answer : undefined;
}
