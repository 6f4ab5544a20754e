import type { AnyStateMachine, EventObject, InputFrom } from 'xstate';

/** Makes a definition stand for many actors: one for each device, station or socket. */
export interface Family {
  /**
   * The event field that names a member. An event with it goes to that member alone, and one
   * without it to all. The member's id is `id:value`, and its input gains the field.
   */
  key: string;
  /** The events that create a member. It leaves by reaching a final state. */
  startsOn: readonly string[];
  limit: number;
}

export interface ActorDefinition {
  id: string;
  machine: AnyStateMachine;
  input?: unknown;
  family?: Family;
}

/** A group of actors that is loaded as one. */
export interface Subsystem {
  /** The `parent` of its actors, in the inspector's tree. */
  name: string;
  actors: readonly ActorDefinition[];
  /**
   * Events that state a fact, such as the key's position. The latest of each is handed to an actor
   * that starts or restarts later. With a `key`, one is kept for each value of that field.
   */
  retained?: readonly (string | { type: string; key: string })[];
}

/** A definition whose input is checked against the machine. */
export function defineActor<Machine extends AnyStateMachine>(
  id: string,
  machine: Machine,
  ...[input]: undefined extends InputFrom<Machine> ? [InputFrom<Machine>?] : [InputFrom<Machine>]
): ActorDefinition {
  return { id, machine, input };
}

export function defineFamily<
  Machine extends AnyStateMachine,
  Key extends keyof InputFrom<Machine> & string,
>(
  id: string,
  machine: Machine,
  family: Family & { key: Key },
  input: Omit<InputFrom<Machine>, Key>,
): ActorDefinition {
  return { id, machine, input, family };
}

export type MemberKey = string | number;

export function memberKey(event: EventObject, field: string | undefined): MemberKey | undefined {
  const value: unknown = field === undefined ? undefined : Reflect.get(event, field);
  return typeof value === 'string' || typeof value === 'number' ? value : undefined;
}
