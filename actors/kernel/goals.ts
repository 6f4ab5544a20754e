import { matchesState } from 'xstate';

import { describeState, type StateValue } from '../../protocols/inspector/chart.js';
import { didYouMean } from '../../protocols/kernel/suggestion.js';
import type { History } from './history.js';

const SHOWN_TRANSITIONS = 20;
const SHOWN_OWN_TRANSITIONS = 5;

/** Something that virtual time is run for. */
export interface Goal {
  isReached(): boolean;
  /** Says what was still not so after that long, and what happened last. */
  failure(limitMs: number): Error;
}

function failure(history: History, complaint: string, actor?: string): Error {
  const section = (title: string, lines: string[]): string[] =>
    lines.length > 0 ? [`${title}:`, ...lines] : [];
  const own = actor === undefined ? [] : history.lastTransitions(SHOWN_OWN_TRANSITIONS, actor);
  const all = history.lastTransitions(SHOWN_TRANSITIONS);
  return new Error(
    [
      complaint,
      ...section(`The last transitions of ${actor ?? ''}`, own),
      ...section('The last transitions', all),
    ].join('\n'),
  );
}

export function conditionGoal(history: History, condition: () => unknown): Goal {
  return {
    isReached() {
      const result = condition();
      if (!isPromise(result)) return Boolean(result);
      throw new TypeError('The condition gave a promise: pass the promise itself, and await that');
    },
    failure: (limitMs) =>
      failure(history, `The condition was still false after ${limitMs} ms of virtual time.`),
  };
}

export function stateGoal(history: History, actor: string, wanted: StateValue): Goal {
  const find = () => history.actors().find(({ id }) => id === actor);
  return {
    isReached() {
      const state = find()?.state;
      return !!state && matchesState(wanted, state);
    },
    failure(limitMs) {
      const found = find();
      const ids = history.actors().map(({ id }) => id);
      const where = found
        ? `it is ${found.state ? `in ${describeState(found.state)}` : 'down after a crash'}`
        : `there is no such actor${didYouMean(actor, ids)}`;
      const miss = `${actor} did not reach ${describeState(wanted)} in ${limitMs} ms of virtual time`;
      return failure(history, `${miss}: ${where}.`, actor);
    },
  };
}

export function promiseGoal(history: History, promise: PromiseLike<unknown>): Goal {
  let isSettled = false;
  const settle = (): void => void (isSettled = true);
  promise.then(settle, settle);
  return {
    isReached: () => isSettled,
    failure: (limitMs) =>
      failure(history, `The promise was still pending after ${limitMs} ms of virtual time.`),
  };
}

/** Not `instanceof`: in Jest, the promises of Node's core fail that test. */
export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | undefined)?.then === 'function';
}
