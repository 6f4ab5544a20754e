import { useEffect, useState } from 'preact/hooks';

import { history, type Moment, news } from '../state/daemon.js';

export interface Taken {
  /** For each transition taken while the user watched, the key of the moment when it last was. */
  flashes: ReadonlyMap<number, number>;
  /** The transitions of the latest change of state. */
  last: readonly number[];
}

const NONE: Taken = { flashes: new Map(), last: [] };

function after(before: Taken, id: string, moments: readonly Moment[]): Taken {
  let taken = before;
  for (const { trace, key } of moments) {
    const step = trace?.steps.find(({ actor }) => actor === id);
    if (!step?.transitions.length) continue;
    const flashes = step.transitions.map((index) => [index, key + 1] as const);
    taken = {
      flashes: new Map([...taken.flashes, ...flashes]),
      last: step.move ? step.transitions : taken.last,
    };
  }
  return taken;
}

/** Which of an actor's transitions were taken lately. */
export function useTaken(id: string): Taken {
  const [taken, setTaken] = useState(NONE);
  useEffect(() => {
    const quietly = (moments: readonly Moment[]): Taken => ({
      ...NONE,
      last: after(NONE, id, moments).last,
    });
    setTaken(quietly(history.value));
    return news.subscribe(({ moments, rewound }) =>
      setTaken((before) => (rewound ? quietly(moments) : after(before, id, moments))),
    );
  }, [id]);
  return taken;
}
