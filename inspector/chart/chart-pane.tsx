import { useEffect, useMemo, useRef, useState } from 'preact/hooks';

import {
  activeLeaves,
  type Chart,
  isActive,
  statesOf,
  type StateValue,
} from '../../protocols/inspector/chart.js';
import { shortName } from '../actors/actor-text.js';
import { useActorChart } from '../actors/use-actor-chart.js';
import { Button, Toggle } from '../cockpit/controls.js';
import { Badge } from '../cockpit/readouts.js';
import { actors } from '../state/daemon.js';
import { goTo, linkTo, place, toggled, withPin } from '../state/place.js';
import { complain } from '../state/requests.js';
import { useSelected } from '../state/store.js';
import { asked, latestStepOf } from '../why/causes.js';
import './chart.css';
import { diagramOf } from '../../protocols/inspector/diagram.js';
import { Drawing } from './drawing.js';
import { layOut } from './layout.js';
import { type Layout, liveliestIn } from './placement.js';
import { useTaken } from './use-taken.js';
import { Viewport } from './viewport.js';

/** An actor's state: null while it is down, undefined once it has left. A new context is no change. */
function useStateValue(id: string): StateValue | null | undefined {
  useSelected(actors, (known) => JSON.stringify(known.get(id)?.state));
  return actors.value.get(id)?.state;
}

export function ChartPane({ id = '', isPinned }: { id: string | undefined; isPinned?: true }) {
  const pane = useRef<HTMLElement>(null);
  const chart = useActorChart(id)?.chart;
  const value = useStateValue(id);
  const taken = useTaken(id);
  const [showsActions, setShowsActions] = useState(false);
  const [drawn, setDrawn] = useState<{ chart: Chart; layout: Layout }>();

  useEffect(() => {
    if (!chart || !pane.current) return;
    let isWanted = true;
    layOut(
      diagramOf(chart, showsActions),
      (pane.current.querySelector('.viewport') ?? pane.current).getBoundingClientRect(),
    ).then((layout) => isWanted && setDrawn({ chart, layout }), complain);
    return () => (isWanted = false);
  }, [chart, showsActions]);

  const askWhy = (transitions?: readonly number[]): void => {
    const trace = latestStepOf(id, transitions);
    const lack = transitions ? 'taken that transition' : 'changed its state';
    if (trace) asked.set(trace);
    else complain(`${id} has not ${lack} lately, while the page was open`);
  };
  const leaves = value ? activeLeaves(value) : [];
  // Only at first: a view that chased each transition could not be read.
  const focus = useMemo(() => drawn && liveliestIn(drawn.layout, leaves), [drawn]);
  return (
    <section
      class="pane chart-pane"
      aria-label={isPinned ? `Statechart of ${id}` : 'Statechart'}
      ref={pane}
    >
      <div class="toolbar">
        <h2 title={id}>
          {isPinned ? (
            <a href={linkTo({ view: 'chart', actor: id })}>{shortName({ id, system: 'world' })}</a>
          ) : (
            id
          )}
        </h2>
        <div class="leaves">
          {leaves.map((leaf) => (
            <span class="badge">{leaf}</span>
          ))}
          {value === null && <Badge tone="bad">crashed, waiting to restart</Badge>}
          {value === undefined && id && <Badge>not running</Badge>}
        </div>
        <Button label="Why?" tone="quiet" onClick={() => askWhy()} />
        {!isPinned && <Toggle label="Actions" on={showsActions} onChange={setShowsActions} />}
        {isPinned ? (
          <Button
            label={`Unpin ${id}`}
            icon="close"
            iconOnly
            tone="quiet"
            onClick={() => goTo({ pins: toggled(place.value.pins, id) })}
          />
        ) : (
          <Button
            label="Pin under the map"
            icon="pin"
            iconOnly
            tone="quiet"
            onClick={() => goTo({ view: 'map', pins: withPin(place.value.pins, id) })}
          />
        )}
      </div>
      {drawn && drawn.chart === chart ? (
        <Viewport
          content={drawn.layout}
          focus={focus}
          label={`The statechart of ${id}, now in ${leaves.join(' and ') || 'no state'}`}
        >
          <Drawing layout={drawn.layout} value={value ?? null} taken={taken} onChoose={askWhy} />
        </Viewport>
      ) : (
        <div class="viewport" />
      )}
      <p class="caption">{chart && captionOf(chart, value ?? {})}</p>
    </section>
  );
}

/** What the machine's author says of the innermost active state that has a description. */
function captionOf({ root }: Chart, value: StateValue): string | undefined {
  const described = statesOf(root).findLast(
    ({ path, description }) => description && isActive(value, path),
  );
  return described ? `${described.key}: ${described.description ?? ''}` : root.description;
}
