import { matchesState } from 'xstate';

import { describeMove, type StateValue } from '../../protocols/inspector/chart.js';

const KEPT_TRANSITIONS = 1_000;
/** Or the transceiver, which moves with every frame, would crowd out the rest. */
const MOST_OF_ONE_ACTOR = 3;

interface Step {
  time: number;
  actor: string;
  /** None for an actor that starts. */
  before: StateValue | undefined;
  after: StateValue;
  event: string | undefined;
}

type ListActors = () => readonly { id: string; state: StateValue | null }[];

/** The actors on one virtual clock, and their latest changes of state. */
export class History {
  readonly #lists = new Set<ListActors>();
  readonly #steps: Step[] = [];

  /** Returns the function that forgets them. */
  include(list: ListActors): () => void {
    this.#lists.add(list);
    return () => this.#lists.delete(list);
  }

  actors(): ReturnType<ListActors> {
    return [...this.#lists].flatMap((list) => list());
  }

  note(step: Step): void {
    const { before, after } = step;
    if (before === after || (before && matchesState(before, after))) return;
    if (this.#steps.push(step) >= 2 * KEPT_TRANSITIONS) this.#steps.splice(0, KEPT_TRANSITIONS);
  }

  /** One line for each, oldest first. */
  lastTransitions(count: number, onlyOf?: string): string[] {
    const shown = new Map<string, number>();
    const isShown = ({ actor }: Step): boolean => {
      if (onlyOf !== undefined) return actor === onlyOf;
      const later = shown.get(actor) ?? 0;
      shown.set(actor, later + 1);
      return later < MOST_OF_ONE_ACTOR;
    };
    return this.#steps
      .toReversed()
      .filter(isShown)
      .slice(0, count)
      .reverse()
      .map(({ time, actor, before, after, event = 'start' }) => {
        const { from = '', to = '' } = describeMove(before ?? {}, after) ?? {};
        const cause = event.replace(/^xstate\.after\.([^.]+).*/, 'after $1');
        return `${time.toFixed(1).padStart(10)} ms  ${actor}: ${from && `${from} `}-> ${to} (${cause})`;
      });
  }
}
