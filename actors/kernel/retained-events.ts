import type { EventObject } from 'xstate';

import { type MemberKey, memberKey, type Subsystem } from './subsystem.js';

/** The latest of each event that states a fact, oldest first. */
export class RetainedEvents {
  readonly #keyFields = new Map<string, string | undefined>();
  readonly #latest = new Map<string, EventObject>();
  /** The actor that stated each fact, where one did. */
  readonly #authors = new WeakMap<EventObject, string>();

  declare(retained: Subsystem['retained'] = []): void {
    for (const entry of retained) {
      if (typeof entry === 'string') this.#keyFields.set(entry, undefined);
      else this.#keyFields.set(entry.type, entry.key);
    }
  }

  isFact({ type }: EventObject): boolean {
    return this.#keyFields.has(type);
  }

  note(event: EventObject, author?: string): void {
    if (!this.isFact(event)) return;
    if (author === undefined) this.#authors.delete(event);
    else this.#authors.set(event, author);
    const slot = `${event.type} ${memberKey(event, this.#keyFields.get(event.type)) ?? ''}`;
    this.#latest.delete(slot);
    this.#latest.set(slot, event);
  }

  authorOf(event: EventObject): string | undefined {
    return this.#authors.get(event);
  }

  /** Drops the facts about a family member that has left. */
  forget(field: string, key: MemberKey): void {
    for (const [slot, event] of this.#latest) {
      const isAboutMember =
        this.#keyFields.get(event.type) === field && memberKey(event, field) === key;
      if (isAboutMember) this.#latest.delete(slot);
    }
  }

  all(): EventObject[] {
    return [...this.#latest.values()];
  }
}
