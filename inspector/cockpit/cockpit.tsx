import { panels } from 'bundled:panels';
import { useErrorBoundary } from 'preact/hooks';

import { messageOf } from '../../protocols/kernel/failure.js';
import { useSize } from '../shell/use-size.js';
import { actors, session } from '../state/daemon.js';
import { useSelected } from '../state/store.js';
import './cockpit.css';
import type { Panel } from './panel.js';
import { Hint } from './readouts.js';

/** The height of the grid's rows as in cockpit.css, and a card's borders and the space under it. */
const ROW_PX = 2;
const GAP_PX = 14;

const ordered = panels.toSorted((first, second) => first.order - second.order);

function isWanted({ needs }: Panel, ids: string[]): boolean {
  return needs.some((need) => ids.some((id) => id === need || id.startsWith(`${need}:`)));
}

export function Cockpit() {
  const ids = useSelected(actors, (known) => [...known.keys()].join('\n')).split('\n');
  const isReplay = useSelected(session, (current) => current?.replay !== undefined);
  const shown = ordered.filter((panel) => isWanted(panel, ids));
  return (
    <section class="cockpit" aria-label="Cockpit">
      <fieldset class="cards" disabled={isReplay}>
        {shown.map((panel) => (
          <Card key={ordered.indexOf(panel)} panel={panel} />
        ))}
      </fieldset>
      {shown.length === 0 && <p class="empty">None of these actors has a panel.</p>}
    </section>
  );
}

function Card({ panel: { title, wide, View } }: { panel: Panel }) {
  // One broken panel must not take the page along.
  const [error] = useErrorBoundary((thrown) => console.error(thrown)) as [unknown, unknown];
  const [card, { height }] = useSize();
  // Each card spans as many thin rows as it is high, so that the grid packs them without holes.
  const rows = Math.round((height + GAP_PX) / ROW_PX);
  return (
    <section
      ref={card}
      class={`card ${wide ? 'wide' : ''}`}
      style={{ gridRow: `span ${rows}` }}
      aria-label={title}
    >
      <h2>{title}</h2>
      {error ? <Hint>This panel failed: {messageOf(error)}</Hint> : <View />}
    </section>
  );
}
