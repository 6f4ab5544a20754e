import type { Trace } from '../../protocols/inspector/feed.js';
import type { Moment } from '../state/daemon.js';
import { clockText } from './clock-text.js';
import { eventName, innermost, listenersOf, OUTSIDE } from './trace-text.js';

export const SEQUENCE_ROW = 34;
const COLUMN = { narrowest: 64, widest: 170 };
/** Room for the time on the left, and for a last label on the right. */
const MARGIN = { left: 84, right: 24 };
const ARROW_Y = 19;

export interface Lifelines {
  names: string[];
  column: number;
  width: number;
}

/** The order in which each first took part, kept so that columns never swap. */
const seniority = new Set<string>();

/** Only those who take part in the events in sight get a column, or few would fit. */
export function lifelinesOf(moments: readonly Moment[], room: number): Lifelines {
  const parties = moments.flatMap(({ trace }) =>
    trace ? [trace.source ?? OUTSIDE, ...listenersOf(trace)] : [],
  );
  for (const name of parties) seniority.add(name);
  const names = [...seniority].filter((name) => parties.includes(name));
  const share = Math.floor((room - MARGIN.left - MARGIN.right) / names.length);
  const column = Math.min(Math.max(share, COLUMN.narrowest), COLUMN.widest);
  return { names, column, width: MARGIN.left + names.length * column + MARGIN.right };
}

export function SequenceHeader({ names, column, width }: Lifelines) {
  return (
    <div
      class="log-header lifelines"
      style={{ paddingLeft: `${MARGIN.left}px`, minWidth: `${width}px` }}
    >
      {names.map((name) => (
        <div key={name} style={{ width: `${column}px` }}>
          <span title={name}>{name}</span>
        </div>
      ))}
    </div>
  );
}

export function SequenceRow({ trace, names, column, width }: Lifelines & { trace: Trace }) {
  const xOf = (name: string): number => MARGIN.left + (names.indexOf(name) + 0.5) * column;
  const from = xOf(trace.source ?? OUTSIDE);
  const ends = listenersOf(trace)
    .map(xOf)
    .filter((x) => x !== from);
  const goesLeft = ends.length > 0 ? ends.every((x) => x < from) : from > width / 2;
  return (
    <>
      <time>{clockText(trace.time)}</time>
      <svg width={width} height={SEQUENCE_ROW}>
        <path
          class="lifeline"
          d={names.map((name) => `M${xOf(name)} 0v${SEQUENCE_ROW}`).join('')}
        />
        <path
          class="message"
          d={`M${Math.min(from, ...ends)} ${ARROW_Y}H${Math.max(from, ...ends)}`}
        />
        <circle cx={from} cy={ARROW_Y} r="3" />
        {ends.map((x) => (
          <path d={`M${x} ${ARROW_Y}l${x > from ? -8 : 8} 4v-8z`} />
        ))}
        <text
          x={from + (goesLeft ? -8 : 8)}
          y={ARROW_Y - 6}
          text-anchor={goesLeft ? 'end' : 'start'}
        >
          {eventName(trace)}
        </text>
        {trace.steps.map(
          ({ actor, move }) =>
            move && (
              <text class="move" x={xOf(actor)} y={ARROW_Y + 13} text-anchor="middle">
                {innermost(move.to)}
              </text>
            ),
        )}
      </svg>
    </>
  );
}
