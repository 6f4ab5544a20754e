import type { Actor } from 'xstate';

import type { threadMachine } from '../../../machines/os/thread.js';

/** A call that may wait. Use it in a thread, with `yield*`. */
export type Blocking<Result = void> = Generator<undefined, Result, undefined>;

/** How long a thread may wait. */
export interface WaitOptions {
  /** Unset, it waits for ever. With 0 it fails at once. */
  timeoutMs?: number;
}

/** What the scheduler knows of a thread. */
export interface Task {
  readonly actor: Actor<typeof threadMachine>;
  /** Its place in line among threads of its priority, whether it is ready or waiting. */
  turn: number;
  /** What it is blocked on. */
  waitingIn: Waitable | undefined;
  /** Runs it to its next wait. */
  step(): void;
}

export interface Waitable {
  readonly name: string;
  /** The thread that alone can end the wait, if there is one. A deadlock is a ring of these. */
  holder?(): Task | undefined;
  /** Gives the waiters another chance. */
  serve(): void;
}

/** Priority 0 goes first, and equals go in the order that they came. */
export function byPrecedence(first: Task, second: Task): number {
  const priority = (task: Task): number => task.actor.getSnapshot().context.priority;
  return priority(first) - priority(second) || first.turn - second.turn;
}

export function isIn(task: Task, work: 'ready' | 'running' | 'blocked'): boolean {
  return task.actor.getSnapshot().matches({ alive: { work } });
}

export function isSuspended(task: Task): boolean {
  return task.actor.getSnapshot().matches({ alive: { hold: 'suspended' } });
}
