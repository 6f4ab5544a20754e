import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';

import { Button } from '../cockpit/controls.js';
import { useSize } from '../shell/use-size.js';
import { news } from '../state/daemon.js';
import { type Store, useSelected } from '../state/store.js';
import './log-list.css';

const SPARE_ROWS = 2;

export interface Pausable<Item> {
  items: readonly Item[];
  isPaused: boolean;
  setPaused: (paused: boolean) => void;
}

/** A growing list that the user can hold still. A replay's jump lets it go again. */
export function usePausable<Item>(store: Store<readonly Item[]>): Pausable<Item> {
  const [held, setHeld] = useState<readonly Item[]>();
  useLayoutEffect(() => news.subscribe(({ rewound }) => rewound && setHeld(undefined)), []);
  return {
    items: useSelected(store, (items) => held ?? items),
    isPaused: held !== undefined,
    setPaused: (paused) => setHeld((before) => (paused ? (before ?? store.value) : undefined)),
  };
}

export function PauseButton({ isPaused, setPaused }: Omit<Pausable<unknown>, 'items'>) {
  return (
    <Button
      label={isPaused ? 'Resume' : 'Pause'}
      icon={isPaused ? 'play' : 'pause'}
      iconOnly
      tone={isPaused ? 'primary' : undefined}
      onClick={() => setPaused(!isPaused)}
    />
  );
}

/** Given the rows in sight and the width, how to draw each, and what stays above them. */
export type Painter<Item> = (
  inSight: readonly Item[],
  width: number,
) => { header?: ComponentChildren; row: (item: Item) => ComponentChildren };

interface Props<Item> extends Pausable<Item> {
  label: string;
  rowHeight: number;
  empty: string;
  paint: Painter<Item>;
}

/** Draws only the rows in sight, and follows the newest. Scrolling back pauses it. */
export function LogList<Item extends { key: number }>(props: Props<Item>) {
  const { items, isPaused, setPaused, rowHeight } = props;
  const [scroller, { width, height }] = useSize<HTMLDivElement>();
  const lastTop = useRef(0);
  const [scrolled, setScrolled] = useState(0);
  const count = Math.ceil(height / rowHeight) + 2 * SPARE_ROWS;
  const wanted = isPaused ? Math.floor(scrolled / rowHeight) - SPARE_ROWS : Infinity;
  const first = Math.max(Math.min(wanted, items.length - count), 0);
  const inSight = items.slice(first, first + count);
  const { header, row } = props.paint(inSight, width);

  useLayoutEffect(() => {
    const element = scroller.current;
    if (!element || isPaused) return;
    element.scrollTop = element.scrollHeight;
    lastTop.current = element.scrollTop;
    setScrolled(element.scrollTop);
  }, [items.length, isPaused, rowHeight, height]);

  const onScroll = ({ currentTarget }: { currentTarget: HTMLElement }): void => {
    const { scrollTop, scrollHeight, clientHeight } = currentTarget;
    const hasLeftEnd = scrollTop < lastTop.current && scrollHeight - clientHeight - scrollTop > 2;
    if (hasLeftEnd) setPaused(true);
    lastTop.current = scrollTop;
    setScrolled(scrollTop);
  };

  return (
    <div
      class="log"
      role="log"
      aria-live="off"
      aria-label={props.label}
      tabindex={0}
      ref={scroller}
      onScroll={onScroll}
    >
      {items.length > 0 ? header : <p class="empty">{props.empty}</p>}
      <div
        class="rows"
        style={{ height: `${items.length * rowHeight}px`, paddingTop: `${first * rowHeight}px` }}
      >
        {inSight.map((item) => (
          <div key={item.key} style={{ height: `${rowHeight}px` }}>
            {row(item)}
          </div>
        ))}
      </div>
    </div>
  );
}

export function Gap({ lost }: { lost: number | undefined }) {
  return (
    <div class="gap">
      <span>
        {lost === undefined ? 'The connection was lost here' : `${lost} events were dropped here`}
      </span>
    </div>
  );
}
