import { PRIORITIES, type Send } from './events.js';

export const MAX_QUEUED_FRAMES = 64;

export interface Queued extends Omit<Send, 'type'> {
  collisions: number;
}

export interface Admission {
  queue: Queued[];
  /** Made stale by a newer frame with the same key. */
  replaced: Queued[];
  /** Pushed out of a full queue. */
  overflowed: Queued[];
}

const rank = ({ priority = 'control' }: Queued): number => PRIORITIES.indexOf(priority);

const isRival = (first: Queued, second: Queued): boolean =>
  first.replace !== undefined && first.replace === second.replace;

/**
 * Adds a frame behind those of its priority. A replacement goes to the back too, so that a screen
 * which is drawn again keeps the order of its frames.
 */
export function admit(queue: readonly Queued[], added: Queued): Admission {
  const replaced = queue.filter((waiting) => isRival(waiting, added));
  return bounded([...queue.filter((waiting) => !replaced.includes(waiting)), added], replaced);
}

/** Puts a frame that collided ahead of those of its priority, unless it has gone stale. */
export function readmit(queue: readonly Queued[], retried: Queued): Admission {
  const isStale = queue.some((waiting) => isRival(waiting, retried));
  return isStale ? bounded(queue, [retried]) : bounded([retried, ...queue], []);
}

/** A full queue gives up its oldest frame of the lowest priority. */
function bounded(frames: readonly Queued[], replaced: Queued[]): Admission {
  const queue = frames.toSorted((first, second) => rank(first) - rank(second));
  if (queue.length <= MAX_QUEUED_FRAMES) return { queue, replaced, overflowed: [] };
  const lowest = Math.max(...queue.map(rank));
  const oldest = queue.findIndex((waiting) => rank(waiting) === lowest);
  return { queue, replaced, overflowed: queue.splice(oldest, 1) };
}
