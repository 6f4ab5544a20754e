import type { EventObject } from 'xstate';

/** One delivery of an event. It names its cause by number, so that no chain keeps the past alive. */
export interface Occurrence {
  readonly id: number;
  readonly cause: number | undefined;
  readonly event: EventObject;
}

let lastId = 0;

/**
 * Carries "what led to this" through queues, timers, and every system on one clock. A clock has one
 * only while somebody watches.
 */
export class Causality {
  /** What is being handled now. There is none when the outside world calls. */
  present: Occurrence | undefined;
  #watchers = 0;

  /** Gives a clock its causality, until each watcher has called the function that it got. */
  static watch(clock: { causality?: Causality }): () => void {
    const causality = (clock.causality ??= new Causality());
    causality.#watchers++;
    return () => {
      if (--causality.#watchers === 0) clock.causality = undefined;
    };
  }

  /** An event that follows from what is being handled, or from an earlier occurrence. */
  next(event: EventObject, cause = this.present): Occurrence {
    return { id: ++lastId, cause: cause?.id, event };
  }

  /** Hands an actor the event that the bus is carrying, or else one for it alone. */
  deliver(event: EventObject, work: () => void, cause?: Occurrence): void {
    const isOnBus = !cause && this.present?.event === event;
    this.#during(isOnBus ? this.present : this.next(event, cause), work);
  }

  /** Work for later, whose effects will follow from what is being handled now. */
  bind(work: () => void): () => void {
    const { present } = this;
    return () => this.#during(present, work);
  }

  #during(occurrence: Occurrence | undefined, work: () => void): void {
    const { present } = this;
    this.present = occurrence;
    try {
      work();
    } finally {
      this.present = present;
    }
  }
}
