import type { Occurrence } from './causality.js';
import type { Clock, TimerHandle } from './clock.js';
import type { DelayedEvent } from './xstate-internals.js';

export interface PendingTimer extends DelayedEvent {
  due: number;
}

export interface RunningTimer extends PendingTimer {
  /** False for a timer of a child actor, which a checkpoint cannot carry. */
  isOwn: boolean;
  /** How many timers with no delay led up to this one, itself included. */
  undelayedRun: number;
  /** What set it. A replay fires it from outside, with no help from the clock. */
  setBy: Occurrence | undefined;
  deliver: () => void;
}

/** The delayed events of one actor, on the system's clock. */
export class ActorTimers {
  readonly #running = new Map<RunningTimer, TimerHandle>();

  constructor(
    private readonly clock: Clock,
    private readonly ring: (timer: RunningTimer) => void,
  ) {}

  set(timer: RunningTimer, delay: number): void {
    const handle = this.clock.setTimeout(() => this.ring(timer), delay);
    this.#running.set(timer, handle);
  }

  /** Says whether it was still running. */
  cancel(timer: RunningTimer): boolean {
    this.clock.clearTimeout(this.#running.get(timer));
    return this.#running.delete(timer);
  }

  cancelAll(): void {
    for (const timer of this.#running.keys()) this.cancel(timer);
  }

  earliest(isWanted: (timer: RunningTimer) => boolean): RunningTimer | undefined {
    return [...this.#running.keys()].filter(isWanted).sort((one, other) => one.due - other.due)[0];
  }

  pending(): PendingTimer[] {
    return [...this.#running.keys()].filter(({ isOwn }) => isOwn).map(plainTimer);
  }
}

export function plainTimer({ id, event, due }: PendingTimer): PendingTimer {
  return { id, event, due };
}
