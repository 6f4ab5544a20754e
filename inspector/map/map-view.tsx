import { useEffect, useState } from 'preact/hooks';

import { CrashedActors } from '../actors/actor-tree.js';
import { ChartPane } from '../chart/chart-pane.js';
import { Viewport } from '../chart/viewport.js';
import { Toggle } from '../cockpit/controls.js';
import { actors } from '../state/daemon.js';
import { goTo, place } from '../state/place.js';
import { complain } from '../state/requests.js';
import { useSelected, useStore } from '../state/store.js';
import { graphOf } from './graph.js';
import { MapDrawing } from './map-drawing.js';
import { layOutMap, type MapLayout } from './map-layout.js';
import './map.css';
import { useSystemMap } from './use-system-map.js';

/** A map is worth more whole than a chart is, so it may be a little smaller. */
const LEAST_WHOLE = 0.6;

/** The map, above the charts that are pinned. */
export function MapView() {
  const { pins } = useStore(place);
  return (
    <div class="stage">
      <MapPane />
      {pins.length > 0 && (
        <div class="pins">
          {pins.map((id) => (
            <ChartPane key={id} id={id} isPinned />
          ))}
        </div>
      )}
    </div>
  );
}

function MapPane() {
  const map = useSystemMap();
  const { open, simulators, actor } = useStore(place);
  const hasWorld = useSelected(actors, (known) => {
    return new Set([...known.values()].map(({ system }) => system)).size > 1;
  });
  const choice = JSON.stringify([open, simulators]);
  const [drawn, setDrawn] = useState<{ layout: MapLayout; choice: string }>();

  useEffect(() => {
    if (!map) return;
    let isWanted = true;
    layOutMap(graphOf(map, actors.value, { open, simulators })).then(
      (layout) => isWanted && setDrawn({ layout, choice }),
      complain,
    );
    return () => (isWanted = false);
  }, [map, choice]);

  const boxes = drawn?.layout.boxes ?? [];
  const focus =
    boxes.find(({ box }) => box.id === open.at(-1)) ??
    boxes.find(({ box }) => box.members.includes(actor ?? 'changer'));
  return (
    <section class="pane chart-pane map-pane" aria-label="Map">
      {drawn ? (
        <Viewport
          content={drawn.layout}
          subject={drawn.choice}
          focus={focus}
          leastWhole={LEAST_WHOLE}
          label="Who talks to whom"
        >
          <MapDrawing layout={drawn.layout} />
        </Viewport>
      ) : (
        <div class="viewport" />
      )}
      <div class="tree">
        <CrashedActors opens="chart" />
      </div>
      <div class="caption">
        {hasWorld && (
          <Toggle label="Simulators" on={simulators} onChange={(on) => goTo({ simulators: on })} />
        )}
        <span>Choose an actor to pin its chart, or a box’s name to open it.</span>
      </div>
    </section>
  );
}
