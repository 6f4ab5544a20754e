import { useEffect, useRef, useState } from 'preact/hooks';

import { request } from '../state/requests.js';

const POLL_MS = 2_000;

/** The answer to a GET, kept fresh; none while the daemon gives none. The setter is for a newer one. */
export function usePolled<Answer>(path: string): [Answer | undefined, (answer: Answer) => void] {
  const [answer, setAnswer] = useState<Answer>();
  const version = useRef(0);
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout>;
    let isWanted = true;
    const poll = async (): Promise<void> => {
      const asOf = version.current;
      const latest = await request<Answer>(path).catch(() => undefined);
      if (!isWanted) return;
      if (asOf === version.current) setAnswer(latest);
      timer = setTimeout(() => void poll(), POLL_MS);
    };
    void poll();
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [path]);
  return [
    answer,
    (newer) => {
      version.current++;
      setAnswer(newer);
    },
  ];
}
