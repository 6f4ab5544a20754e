import type { EventObject } from 'xstate';

import { type ActorDefinition, type MemberKey, memberKey } from './subsystem.js';
import { type ActorHost, SupervisedActor } from './supervised-actor.js';

/** The actors made from one definition: a single one, or a family's members. */
export class ActorGroup {
  readonly members = new Map<MemberKey | undefined, SupervisedActor>();
  readonly #types: ReadonlySet<string>;
  readonly #prefixes: readonly string[];

  constructor(
    private readonly host: ActorHost,
    readonly definition: ActorDefinition,
    private readonly parent: string,
  ) {
    const types = [
      ...(definition.machine.events as string[]),
      ...(definition.family?.startsOn ?? []),
    ];
    this.#types = new Set(types);
    this.#prefixes = types.filter((type) => type.endsWith('*')).map((type) => type.slice(0, -1));
  }

  /** An actor hears the events that its chart names, wildcards such as `ibus.*` included. */
  listensTo(type: string): boolean {
    return this.#types.has(type) || this.#prefixes.some((prefix) => type.startsWith(prefix));
  }

  /** The member that an event names, if it names one. */
  keyOf(event: EventObject): MemberKey | undefined {
    return memberKey(event, this.definition.family?.key);
  }

  create(key?: MemberKey): SupervisedActor {
    const actor = new SupervisedActor(this.host, this.definition, this.parent, key);
    this.members.set(key, actor);
    return actor;
  }
}
