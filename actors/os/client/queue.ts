import { queueMachine } from '../../../machines/os/queue.js';
import { checkWhole } from './os-error.js';
import { OsObject } from './os-object.js';
import type { Scheduler } from './scheduler.js';
import type { Blocking, WaitOptions } from './task.js';

/** A new queue's name and capacity. */
export interface QueueOptions {
  name?: string;
  capacity: number;
}

/** Where in a queue an item goes. */
export interface PushOptions {
  /** Ahead of what is already there. */
  atFront?: boolean;
}

/** A bounded queue between threads, from `Rtos.createQueue`. */
export class Queue<Item> extends OsObject<typeof queueMachine> {
  constructor(scheduler: Scheduler, { name, capacity }: QueueOptions) {
    super(scheduler, queueMachine, name, {
      capacity: checkWhole("A queue's capacity", capacity, 1),
    });
  }

  get length(): number {
    return this.actor.getSnapshot().context.items.length;
  }

  get isEmpty(): boolean {
    return this.actor.getSnapshot().matches('empty');
  }

  get isFull(): boolean {
    return this.actor.getSnapshot().matches('full');
  }

  push(item: Item, options: PushOptions & WaitOptions = {}): Blocking {
    return this.waiters.until(() => this.#push(item, options), options);
  }

  /** Says whether there was room. */
  tryPush(item: Item, options: PushOptions = {}): boolean {
    return this.atOnce(() => this.#push(item, options));
  }

  *pop(options?: WaitOptions): Blocking<Item> {
    const popped: Item[] = [];
    yield* this.waiters.until(() => this.#popInto(popped), options);
    return popped[0] as Item;
  }

  /** Undefined when it is empty. */
  tryPop(): Item | undefined {
    const popped: Item[] = [];
    this.atOnce(() => this.#popInto(popped));
    return popped[0];
  }

  #push(item: Item, { atFront = false }: PushOptions): boolean {
    return this.attempt({ type: 'queue.push', item, atFront });
  }

  #popInto(popped: Item[]): boolean {
    const [first] = this.actor.getSnapshot().context.items;
    const done = this.attempt({ type: 'queue.pop' });
    if (done) popped.push(first as Item);
    return done;
  }
}
