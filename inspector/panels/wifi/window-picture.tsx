// A reorder window over time: a row for each step, a column for each sequence number.
import type { WindowStep } from '../../../machines/wifi/receive-view.js';
import { sequenceAfter, sequenceDistance } from '../../../protocols/wifi/sequence.js';
import './wifi.css';

const FEWEST_COLUMNS = 16;
/** A step further than this from the newest one would squeeze the picture flat. */
const MOST_COLUMNS = 320;

const CAPTIONS: Record<WindowStep['what'], string> = {
  passed: 'in order',
  held: 'held',
  duplicate: 'duplicate',
  'behind-window': 'too old',
  missing: 'not received',
  unseen: 'only at receiver',
  filled: 'fills the hole',
  timeout: 'timed out',
  bar: 'BAR',
  overrun: 'overrun',
  ended: 'ended',
};

type Mark = 'delivered' | 'held' | 'hole' | 'dropped';

function marksOf({ what, arrived, start, held, released }: WindowStep): [number, Mark][] {
  const span = sequenceDistance(start, held.at(-1) ?? start);
  const holes = Array.from({ length: span }, (_, index) => sequenceAfter(start, index));
  const isDrop = arrived !== null && (what === 'duplicate' || what === 'behind-window');
  const marked = (numbers: number[], mark: Mark) =>
    numbers.map((number): [number, Mark] => [number, mark]);
  return [
    ...marked(
      holes.filter((number) => !held.includes(number)),
      'hole',
    ),
    ...marked(held, 'held'),
    ...marked(released, 'delivered'),
    ...marked(isDrop ? [arrived] : [], 'dropped'),
  ];
}

/** The steps are of one agreement, the newest last. */
export function WindowPicture({ steps }: { steps: WindowStep[] }) {
  const origin = sequenceAfter(steps.at(-1)?.start ?? 0, -MOST_COLUMNS);
  const placeOf = (number: number): number => sequenceDistance(origin, number);
  const rows = steps.map((step) => ({
    step,
    marks: marksOf(step).filter(([number]) => placeOf(number) < 2 * MOST_COLUMNS),
  }));
  const places = rows.flatMap(({ marks }) => marks.map(([number]) => placeOf(number)));
  const first = Math.min(MOST_COLUMNS, ...places);
  const columns = Math.max(FEWEST_COLUMNS, ...places.map((place) => place - first + 1));
  const percent = (cells: number): string => `${(100 * cells) / columns}%`;

  return (
    <div class="wifi-window" role="group" aria-label="Reorder window">
      <span />
      <div class="wifi-axis">
        <span>{sequenceAfter(origin, first)}</span>
        <span>{sequenceAfter(origin, first + columns - 1)}</span>
      </div>
      {rows.flatMap(({ step, marks }) => [
        <span title={`Frame ${step.frame}`}>
          <b>{step.arrived}</b> {CAPTIONS[step.what]}
        </span>,
        <div class="wifi-strip">
          {marks.map(([number, mark]) => (
            <i
              class={`wifi-${mark}`}
              title={`${number}: ${mark}`}
              style={{ left: percent(placeOf(number) - first), width: percent(1) }}
            />
          ))}
        </div>,
      ])}
      <div class="wifi-legend">
        {['delivered', 'held', 'hole', 'dropped'].map((mark) => (
          <span>
            <i class={`wifi-${mark}`} /> {mark}
          </span>
        ))}
      </div>
    </div>
  );
}
