import type { Trace } from '../../protocols/inspector/feed.js';
import type { Moment } from '../state/daemon.js';
import { clockText } from './clock-text.js';
import { eventName, listenersOf, OUTSIDE } from './trace-text.js';

export const SEQUENCE_ROW = 34;
const COLUMN = 118;
const GUTTER = 84;
const ARROW_Y = 21;

const xOf = (column: number): number => GUTTER + (column + 0.5) * COLUMN;
const widthOf = (names: string[]): number => GUTTER + (names.length + 0.5) * COLUMN;

/** The order in which each first spoke, kept so that columns do not swap as old events go. */
const seniority = new Map<string, number>();

/** Everybody who takes part in these events. */
export function lifelinesOf(moments: readonly Moment[]): string[] {
  const names = new Set(
    moments.flatMap(({ trace }) => (trace ? [trace.source ?? OUTSIDE, ...listenersOf(trace)] : [])),
  );
  for (const name of names) if (!seniority.has(name)) seniority.set(name, seniority.size);
  return [...seniority.keys()].filter((name) => names.has(name));
}

export function Lifelines({ names }: { names: string[] }) {
  return (
    <div
      class="log-header lifelines"
      style={{ paddingLeft: `${GUTTER}px`, minWidth: `${widthOf(names)}px` }}
    >
      {names.map((name) => (
        <span key={name} title={name} style={{ width: `${COLUMN - 8}px` }}>
          {name}
        </span>
      ))}
    </div>
  );
}

export function SequenceRow({ trace, names }: { trace: Trace; names: string[] }) {
  const place = (name: string): number => xOf(names.indexOf(name));
  const from = place(trace.source ?? OUTSIDE);
  const ends = listenersOf(trace)
    .map(place)
    .filter((x) => x !== from);
  const goesLeft = ends.length > 0 && ends.every((x) => x < from);
  return (
    <>
      <time>{clockText(trace.time)}</time>
      <svg width={widthOf(names)} height={SEQUENCE_ROW}>
        <path
          class="lifeline"
          d={names.map((_name, column) => `M${xOf(column)} 0v${SEQUENCE_ROW}`).join('')}
        />
        <path
          class="message"
          d={`M${Math.min(from, ...ends)} ${ARROW_Y}H${Math.max(from, ...ends)}`}
        />
        <circle cx={from} cy={ARROW_Y} r="3" />
        {ends.map((x) => (
          <path class="head" d={`M${x} ${ARROW_Y}l${x > from ? -8 : 8} 4v-8z`} />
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
              <text class="move" x={place(actor) + 7} y={ARROW_Y + 12}>
                {move.to.split('.').at(-1)}
              </text>
            ),
        )}
      </svg>
    </>
  );
}
