import { isActive, type StateValue } from '../../protocols/inspector/chart.js';
import type { Line } from '../../protocols/inspector/diagram.js';
import { METRICS, type PlacedLine, setLines } from './measure.js';
import { atEndOf, rounded, towards } from './paths.js';
import type { Layout, PlacedArrow, PlacedBox } from './placement.js';
import type { Taken } from './use-taken.js';

const BASELINE = 11.5;
const HEAD = { length: 8, halfWidth: 3.8 };

interface Props {
  layout: Layout;
  value: StateValue | null;
  taken: Taken;
  /** The user has clicked an arrow or a line that stands for these transitions. */
  onChoose: (transitions: number[]) => void;
}

export function Drawing({ layout: { boxes, arrows }, value, taken, onChoose }: Props) {
  const regions = boxes.flatMap(({ box }) => (box.state.kind === 'parallel' ? box.children : []));
  const choose = ({ target }: MouseEvent): void => {
    const chosen = (target as Element).closest<SVGElement>('[data-transitions]');
    const listed = chosen?.dataset.transitions;
    if (listed) onChoose(listed.split(',').map(Number));
  };
  return (
    <g onClick={choose}>
      {boxes.map((placed) => (
        <StateBox
          key={placed.box.state.path}
          {...placed}
          isLit={value !== null && isActive(value, placed.box.state.path)}
          isRegion={regions.includes(placed.box)}
          taken={taken}
        />
      ))}
      {arrows.map((placed, index) => (
        <ArrowLine key={index} {...placed} taken={taken} />
      ))}
      {arrows.map(
        ({ arrow, label }) =>
          label && (
            <g class="label">
              <rect {...label} rx="5" />
              <Lines
                lines={
                  setLines(arrow.lines, { x: label.x + METRICS.labelInset, y: label.y + 1 }).placed
                }
                taken={taken}
              />
            </g>
          ),
      )}
    </g>
  );
}

function StateBox(props: PlacedBox & { isLit: boolean; isRegion: boolean; taken: Taken }) {
  const { box, lines, x, y, width, height, isLit, isRegion, taken } = props;
  const { path, kind, description } = box.state;
  const isLeaf = box.children.length === 0;
  const isCentred = isLeaf && lines.length === 0;
  return (
    <g
      class={`state ${isLeaf ? 'leaf' : 'group'} ${kind} ${isRegion ? 'region' : ''} ${isLit ? 'active' : ''}`}
      data-state={path}
      transform={`translate(${x} ${y})`}
    >
      {description && <title>{description}</title>}
      <rect {...{ width, height }} rx="9" />
      {kind === 'final' && <rect x="3" y="3" width={width - 6} height={height - 6} rx="6" />}
      <text
        class="title"
        x={isCentred ? width / 2 : METRICS.inset}
        y="21"
        text-anchor={isCentred ? 'middle' : 'start'}
      >
        {box.title}
      </text>
      <Lines lines={lines} taken={taken} />
    </g>
  );
}

/** A new key for each time that a transition is taken makes its animation start again. */
function lighting(lines: Line[], { flashes, last }: Taken): { key: number; class: string } {
  const transitions = lines.flatMap((line) => line.transitions);
  const key = Math.max(0, ...transitions.map((index) => flashes.get(index) ?? 0));
  const isLast = transitions.some((index) => last.includes(index));
  return { key, class: `${key > 0 ? 'flash' : ''} ${isLast ? 'last' : ''}` };
}

function Lines({ lines, taken }: { lines: PlacedLine[]; taken: Taken }) {
  return lines.map(({ line, x, y }, index) => {
    const lit = lighting([line], taken);
    return (
      <text
        key={`${index} ${lit.key}`}
        class={`line ${line.style} ${lit.class}`}
        data-transitions={line.transitions.join() || undefined}
        x={x}
        y={y + BASELINE}
      >
        {line.text}
      </text>
    );
  });
}

function ArrowLine({ arrow, points, dot, taken }: PlacedArrow & { taken: Taken }) {
  const lit = lighting(arrow.lines, taken);
  const [before, tip] = points.slice(-2);
  if (!before || !tip) return null;
  const shaft = [...points.slice(0, -1), towards(tip, before, HEAD.length - 1)];
  const anywhere = 'dot' in arrow.from && arrow.from.dot === 'any' ? arrow.from.of : undefined;
  const isAny = anywhere !== undefined;
  return (
    <g
      key={lit.key}
      class={`arrow ${lit.class}`}
      data-transitions={arrow.lines.flatMap((line) => line.transitions).join() || undefined}
    >
      <path class="shaft" d={rounded(shaft)} />
      <path
        d={`M0 0l${-HEAD.length} ${HEAD.halfWidth}v${-2 * HEAD.halfWidth}z`}
        transform={atEndOf(points)}
      />
      {dot && (
        <g transform={`translate(${dot.x + dot.width / 2} ${dot.y + dot.height / 2})`}>
          <title>{isAny ? `From anywhere in ${anywhere || 'the chart'}` : 'The start'}</title>
          <circle class={isAny ? 'shaft' : ''} r={dot.width / 2} />
          {isAny && <path class="shaft" d="M0-4v8M-3.5-2l7 4M-3.5 2l7-4" />}
        </g>
      )}
    </g>
  );
}
