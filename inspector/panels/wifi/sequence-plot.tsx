// A link's sequence numbers against time. Dragging across it zooms in.
import { useState } from 'preact/hooks';

import type { PlotPoint, ReleaseCause } from '../../../machines/wifi/receive-view.js';
import { sequenceAfter } from '../../../protocols/wifi/sequence.js';
import { Button, Row } from '../../cockpit/kit.js';
import { useSize } from '../../shell/use-size.js';
import { type Range, scaleOf, ticksOf } from './plot-scale.js';
import './sequence-plot.css';

const MARGIN = { left: 42, right: 12, top: 8, bottom: 22 };
const PIXELS_A_TICK = { time: 90, number: 36 };
const SHORTEST_DRAG = 6;
const SHORTEST_RANGE_MS = 0.05;

const KINDS: Record<PlotPoint['kind'], string> = {
  passed: 'in order',
  held: 'held',
  hole: 'hole',
  unseen: 'missed by the sniffer',
  duplicate: 'duplicate',
  'behind-window': 'too old',
};

const RELEASES: Record<ReleaseCause, string> = {
  filled: 'the hole was filled',
  timeout: 'the timeout',
  bar: 'a BAR',
  overrun: 'an overrun',
  ended: 'the end',
};

const LEGEND: [string, Pick<PlotPoint, 'kind' | 'isRetry' | 'releasedBy'>][] = [
  [KINDS.passed, { kind: 'passed' }],
  ['retry', { kind: 'passed', isRetry: true }],
  [KINDS.hole, { kind: 'hole' }],
  ['held until filled', { kind: 'held', releasedBy: 'filled' }],
  ['held until given up', { kind: 'held', releasedBy: 'timeout' }],
  ...(['unseen', 'duplicate', 'behind-window'] as const).map((kind): (typeof LEGEND)[number] => [
    KINDS[kind],
    { kind },
  ]),
];

function describe({ kind, index, frame, time, until, isRetry, releasedBy }: PlotPoint): string {
  const wait = until === undefined ? '' : ` for ${(until - time).toFixed(1)} ms`;
  const ending = releasedBy ? `, until ${RELEASES[releasedBy]}` : '';
  return `Number ${sequenceAfter(index, 0)}${isRetry ? ', retry' : ''}: ${KINDS[kind]}${wait}${ending} (frame ${frame})`;
}

interface MarkProps {
  point: (typeof LEGEND)[number][1];
  x: number;
  y: number;
  /** Where its wait ends. */
  toX: number;
  title?: string;
}

function Mark({ point: { kind, isRetry, releasedBy }, x, y, toX, title }: MarkProps) {
  const isDrop = kind === 'duplicate' || kind === 'behind-window';
  return (
    <g class={`plot-${kind}`} transform={`translate(${x.toFixed(1)} ${y.toFixed(1)})`}>
      {title && <title>{title}</title>}
      {(kind === 'held' || kind === 'hole') && <path class="plot-wait" d={`M0 0H${toX - x}`} />}
      {releasedBy && (
        <path
          class={releasedBy === 'filled' ? 'plot-filled' : 'plot-given-up'}
          d={`M${toX - x} -4v8`}
        />
      )}
      {isDrop && <path class="plot-cross" d="M-3 -3l6 6m0 -6l-6 6" />}
      {!isDrop &&
        (isRetry ? <path class="plot-retry" d="M0 -4.5l4 7.5h-8z" /> : <circle r="2.5" />)}
    </g>
  );
}

function around(from: number, to: number, share: number): Range {
  const room = Math.max((to - from) * share, SHORTEST_RANGE_MS);
  return [from - room, to + room];
}

export function SequencePlot({ points: latest, height }: { points: PlotPoint[]; height: number }) {
  const [box, { width }] = useSize<HTMLDivElement>();
  // A zoom keeps its points, which a live link would soon replace.
  const [frozen, freeze] = useState<{ zoom: Range; points: PlotPoint[] }>();
  const { zoom, points = latest } = frozen ?? {};
  const setZoom = (range: Range | undefined): void => freeze(range && { zoom: range, points });
  const [drag, setDrag] = useState<Range>();
  const last = Math.max(...points.map(({ time, until = time }) => until));
  const times = zoom ?? around(points[0]?.time ?? 0, last, 0.02);
  const shown = points.filter(({ time, until, kind }) => {
    const end = until ?? (kind === 'held' || kind === 'hole' ? last : time);
    return time <= times[1] && end >= times[0];
  });
  const indexes = (shown.length > 0 ? shown : points).map(({ index }) => index);
  const numbers: Range = [Math.min(...indexes) - 1, Math.max(...indexes) + 1];
  const [left, right, bottom] = [MARGIN.left, width - MARGIN.right, height - MARGIN.bottom];
  const xOf = scaleOf(times, [left, right]);
  const yOf = scaleOf(numbers, [bottom, MARGIN.top]);
  const timeTicks = ticksOf(times, (right - left) / PIXELS_A_TICK.time);
  const decimals = Math.max(0, 3 - Math.floor(Math.log10(timeTicks.step)));

  const waitOf = ({ time, until = time }: PlotPoint): number => until - time;
  const [longest] = points
    .filter(({ kind }) => kind === 'held')
    .sort((a, b) => waitOf(b) - waitOf(a));
  const place = (event: PointerEvent): number =>
    event.clientX - (box.current?.getBoundingClientRect().left ?? 0);
  const endDrag = (): void => {
    setDrag(undefined);
    if (!drag || Math.abs(drag[1] - drag[0]) < SHORTEST_DRAG) return;
    const timeAt = scaleOf([left, right], times);
    setZoom(around(timeAt(Math.min(...drag)), timeAt(Math.max(...drag)), 0));
  };

  return (
    <div class="wifi-plot" ref={box}>
      <svg
        role="img"
        aria-label="Sequence numbers over time"
        height={height}
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          setDrag([place(event), place(event)]);
        }}
        onPointerMove={(event) => drag && setDrag([drag[0], place(event)])}
        onPointerUp={endDrag}
        onPointerCancel={() => setDrag(undefined)}
      >
        {ticksOf(numbers, height / PIXELS_A_TICK.number, 1).values.map((index) => (
          <g class="plot-axis">
            <path d={`M${left} ${yOf(index)}H${right}`} />
            <text x={left - 6} y={yOf(index) + 4} text-anchor="end">
              {sequenceAfter(index, 0)}
            </text>
          </g>
        ))}
        {timeTicks.values.map((time) => (
          <g class="plot-axis">
            <path d={`M${xOf(time)} ${MARGIN.top}V${bottom}`} />
            <text x={xOf(time)} y={height - 6} text-anchor="middle">
              {(time / 1000).toFixed(decimals)} s
            </text>
          </g>
        ))}
        {shown.map((point) => (
          <Mark
            point={point}
            x={Math.max(xOf(point.time), left)}
            y={yOf(point.index)}
            toX={Math.min(xOf(point.until ?? last), right)}
            title={describe(point)}
          />
        ))}
        {drag && (
          <rect
            class="plot-drag"
            x={Math.min(...drag)}
            width={Math.abs(drag[1] - drag[0])}
            height={bottom}
          />
        )}
      </svg>
      <div class="wifi-legend">
        {LEGEND.map(([text, point]) => (
          <span>
            <svg width={point.kind === 'held' || point.kind === 'hole' ? 22 : 10} height="10">
              <Mark point={point} x={5} y={5} toX={20} />
            </svg>{' '}
            {text}
          </span>
        ))}
      </div>
      <Row layout="fill">
        <Button
          label="Longest wait"
          disabled={!longest}
          onClick={() => longest && setZoom(around(longest.time, longest.until ?? last, 0.5))}
        />
        <Button label="Zoom out" disabled={!zoom} onClick={() => setZoom(around(...times, 1))} />
        <Button label="Show all" disabled={!zoom} onClick={() => setZoom(undefined)} />
      </Row>
    </div>
  );
}
