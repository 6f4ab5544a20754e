import { useState } from 'preact/hooks';

import { stateText } from '../actors/actor-text.js';
import { useHasChanged } from '../actors/use-has-changed.js';
import { fitted, FONTS } from '../chart/measure.js';
import { actors } from '../state/daemon.js';
import { linkTo, place, toggled, withPin } from '../state/place.js';
import { useSelected, useStore } from '../state/store.js';
import { innermost } from '../timeline/trace-text.js';
import { BOX, CHIP, type PlacedChip } from './box-layout.js';
import { linkKey } from './graph.js';
import { LinkLine } from './link-line.js';
import type { MapLayout, PlacedMapBox } from './map-layout.js';

interface Pointing {
  /** The actor or port under the pointer or the focus. */
  pointedAt: string | undefined;
  /** It, and those that it talks to. */
  near: ReadonlySet<string>;
  pointAt: (id: string | undefined) => void;
}

function pointsAt(id: string, { pointAt }: Pointing) {
  const [enter, leave] = [() => pointAt(id), () => pointAt(undefined)];
  return { onMouseEnter: enter, onMouseLeave: leave, onFocus: enter, onBlur: leave };
}

export function MapDrawing({ layout: { boxes, links } }: { layout: MapLayout }) {
  const [pointedAt, pointAt] = useState<string>();
  const near = new Set(
    [...links, ...boxes.flatMap((box) => box.links)]
      .flatMap(({ edges }) => edges)
      .flatMap(({ from, to }) => (from === pointedAt || to === pointedAt ? [from, to] : [])),
  );
  const pointing = { pointedAt, near, pointAt };
  return (
    <g class={`map ${near.size > 0 ? 'pointing' : ''}`}>
      {links.map((link) => (
        <LinkLine key={linkKey(link)} {...{ link, pointedAt }} />
      ))}
      {boxes.map((placed) => {
        const Shape = placed.box.kind === 'port' ? PortShape : BoxShape;
        return <Shape key={placed.box.id} {...placed} pointing={pointing} />;
      })}
    </g>
  );
}

function PortShape({ box, x, y, width, height, pointing }: PlacedMapBox & { pointing: Pointing }) {
  return (
    <g
      class={`port ${pointing.near.has(box.id) ? 'near' : ''}`}
      transform={`translate(${x} ${y})`}
      {...pointsAt(box.id, pointing)}
    >
      <title>The {box.title} port</title>
      <rect {...{ width, height }} rx={height / 2} />
      <text x={width / 2} y="17.5" text-anchor="middle">
        {box.title}
      </text>
    </g>
  );
}

function BoxShape(props: PlacedMapBox & { pointing: Pointing }) {
  const { box, chips, links, isDense, x, y, width, height, pointing } = props;
  const { id, kind, title, members, isOpen } = box;
  const { open } = useStore(place);
  const isNear = members.some((member) => pointing.near.has(member));
  const canOpen = kind === 'subsystem' || members.length > 1;
  const head = (
    <>
      <rect class="head" width={width} height={BOX.head} rx="10" />
      <text class="name" x={BOX.padding + 3} y="19">
        {title}
        {kind === 'feed' && <tspan class="kind"> feed</tspan>}
      </text>
    </>
  );
  return (
    <g class={`box ${kind} ${isNear ? 'near' : ''}`} transform={`translate(${x} ${y})`}>
      <rect {...{ width, height }} rx="11" />
      {canOpen ? (
        <a
          href={linkTo({ open: toggled(open, id) })}
          aria-label={`${isOpen ? 'Close' : 'Open'} ${title}`}
          aria-expanded={isOpen}
        >
          {head}
          <text class="kind" x={width - 25} y="18.5" text-anchor="end">
            {members.length}
          </text>
          <path
            class="chevron"
            d={isOpen ? 'M0 4l4-4 4 4' : 'M0 0l4 4 4-4'}
            transform={`translate(${width - 19} 12.5)`}
          />
        </a>
      ) : (
        head
      )}
      {chips.map((chip) => (
        <ChipShape key={chip.actor ?? chip.title} {...chip} pointing={pointing} />
      ))}
      <g class={isDense ? 'dense' : ''}>
        {links.map((link) => (
          <LinkLine key={linkKey(link)} link={link} pointedAt={pointing.pointedAt} />
        ))}
      </g>
    </g>
  );
}

/** A region with no states of its own is always active, and says nothing. */
const briefly = (state: string): string =>
  innermost(
    state.includes('.') ? state.replace(/(^|, )[^.,]+(?=,|$)/g, '').replace(/^, /, '') : state,
  );

function ChipShape(props: PlacedChip & { pointing: Pointing }) {
  const { title, actor, x, y, width, height, pointing } = props;
  const { pins } = useStore(place);
  const state = useSelected(actors, (known) => {
    const view = known.get(actor ?? '');
    return view ? stateText(view) : 'not running';
  });
  const hasChanged = useHasChanged(state);
  const room = width - 2 * CHIP.inset;
  const shape = (
    <g transform={`translate(${x} ${y})`}>
      <title>{`${actor ?? title}: ${state}`}</title>
      <rect {...{ width, height }} rx="7" />
      <text class="name" x={CHIP.inset} y="17">
        {fitted(title, FONTS.chip, room)}
      </text>
      <text key={state} class={`now ${hasChanged ? 'changed' : ''}`} x={CHIP.inset} y="32">
        {fitted(briefly(state), FONTS.line, room)}
      </text>
    </g>
  );
  if (actor === undefined) return <g class="chip absent">{shape}</g>;
  return (
    <a
      class={`chip ${state === 'crashed' ? 'down' : ''} ${pointing.near.has(actor) ? 'near' : ''}`}
      href={linkTo({ actor, pins: withPin(pins, actor) })}
      aria-label={`${title}: ${state}`}
      aria-current={pins.includes(actor) || undefined}
      data-actor={actor}
      {...pointsAt(actor, pointing)}
    >
      {shape}
    </a>
  );
}
