import type { ElkPoint } from 'elkjs/lib/elk-api.js';

import { isActive, type StateValue } from '../../protocols/inspector/chart.js';
import type { Line } from './diagram.js';
import { indentOf, type Layout, METRICS } from './layout.js';
import type { Taken } from './use-taken.js';

const CORNER = 8;
const HEAD = { length: 8, halfWidth: 3.8 };

interface Props {
  layout: Layout;
  value: StateValue | null;
  taken: Taken;
}

export function Drawing({ layout, value, taken }: Props) {
  return (
    <>
      {layout.boxes.map(({ box: { state, title, lines, children }, x, y, width, height }) => {
        const isLit = value !== null && isActive(value, state.path);
        const role = children.length > 0 ? 'group' : 'leaf';
        const isRegion = layout.boxes.some(
          ({ box }) => box.state.kind === 'parallel' && box.state.children.includes(state),
        );
        return (
          <g
            key={state.path}
            class={`state ${role} ${state.kind} ${isRegion ? 'region' : ''} ${isLit ? 'active' : ''}`}
            data-state={state.path}
            transform={`translate(${x} ${y})`}
          >
            {state.description && <title>{state.description}</title>}
            <rect {...{ width, height }} rx="9" />
            {state.kind === 'final' && (
              <rect x="3" y="3" width={width - 6} height={height - 6} rx="6" />
            )}
            <text
              class="title"
              y="20.5"
              {...(role === 'leaf' && lines.length === 0
                ? { x: width / 2, 'text-anchor': 'middle' }
                : { x: METRICS.inset })}
            >
              {title}
            </text>
            <Lines lines={lines} x={METRICS.inset} y={METRICS.title - 3} taken={taken} />
          </g>
        );
      })}
      {layout.arrows.map((placed, index) => (
        <ArrowLine key={index} {...placed} taken={taken} />
      ))}
      {layout.arrows.map(
        ({ arrow, label }) =>
          label && (
            <g class="label">
              <rect {...label} rx="5" />
              <Lines
                lines={arrow.lines}
                x={label.x + METRICS.labelInset}
                y={label.y + 2}
                taken={taken}
              />
            </g>
          ),
      )}
    </>
  );
}

/** A new key for each time that a transition is taken makes its animation start again. */
function lighting(lines: Line[], { flashes, last }: Taken): { key: number; class: string } {
  const key = Math.max(0, ...lines.map(({ transition = -1 }) => flashes.get(transition) ?? 0));
  const isLast = lines.some(({ transition = -1 }) => last.includes(transition));
  return { key, class: `${key > 0 ? 'flash' : ''} ${isLast ? 'last' : ''}` };
}

function Lines({ lines, x, y, taken }: { lines: Line[]; x: number; y: number; taken: Taken }) {
  return lines.map((line, index) => {
    const lit = lighting([line], taken);
    return (
      <text
        key={`${index} ${lit.key}`}
        class={`line ${line.style} ${lit.class}`}
        x={x + indentOf(line)}
        y={y + 11 + index * METRICS.line}
      >
        {line.text}
      </text>
    );
  });
}

function ArrowLine({ arrow, points, dot, taken }: Layout['arrows'][number] & { taken: Taken }) {
  const lit = lighting(arrow.lines, taken);
  const [before, tip] = points.slice(-2);
  if (!before || !tip) return null;
  const angle = (Math.atan2(tip.y - before.y, tip.x - before.x) * 180) / Math.PI;
  const shaft = [...points.slice(0, -1), towards(tip, before, HEAD.length - 1)];
  const isAny = 'dot' in arrow.from && arrow.from.dot === 'any';
  return (
    <g key={lit.key} class={`arrow ${lit.class}`}>
      <path class="shaft" d={rounded(shaft)} />
      <path
        d={`M0 0l${-HEAD.length} ${HEAD.halfWidth}v${-2 * HEAD.halfWidth}z`}
        transform={`translate(${tip.x} ${tip.y}) rotate(${angle})`}
      />
      {dot && (
        <g transform={`translate(${dot.x + dot.width / 2} ${dot.y + dot.height / 2})`}>
          <title>{isAny ? 'From any state here' : 'The start'}</title>
          <circle class={isAny ? 'shaft' : ''} r={dot.width / 2} />
          {isAny && <path class="shaft" d="M0-4v8M-3.5-2l7 4M-3.5 2l7-4" />}
        </g>
      )}
    </g>
  );
}

/** The point at a distance from one point towards another, but no more than half way. */
function towards(from: ElkPoint, to: ElkPoint, distance: number): ElkPoint {
  const share = Math.min(distance / Math.hypot(to.x - from.x, to.y - from.y), 0.5);
  return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
}

function rounded(points: ElkPoint[]): string {
  const text = ({ x, y }: ElkPoint): string => `${x} ${y}`;
  return points
    .map((point, index) => {
      const [previous, next] = [points[index - 1], points[index + 1]];
      if (!previous || !next) return `${previous ? 'L' : 'M'}${text(point)}`;
      return `L${text(towards(point, previous, CORNER))}Q${text(point)} ${text(towards(point, next, CORNER))}`;
    })
    .join('');
}
