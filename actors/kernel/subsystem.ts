import type {
  AnyEventObject,
  AnyStateMachine,
  EmittedFrom,
  EventFromLogic,
  EventObject,
  InputFrom,
} from 'xstate';

import type { Feed } from './feeds.js';

/** Makes a definition stand for many actors: one for each device, station or socket. */
export interface Family<Event extends EventObject = AnyEventObject> {
  /**
   * The event field that names a member. An event with it goes to that member alone, and one
   * without it to all. The member's id is `id:value`, and its input gains the field.
   */
  key: string;
  /** The events that create a member. It leaves by reaching a final state. */
  startsOn: readonly Event['type'][];
  limit: number;
}

/** An actor, or a family of them, for a bus of these events. */
export interface ActorDefinition<Event extends EventObject = AnyEventObject> {
  id: string;
  machine: AnyStateMachine;
  input?: unknown;
  family?: Family<Event>;
}

/** An event's type, or its type with one of its fields. */
export type Fact<Event extends EventObject> = Event extends unknown
  ? Event['type'] | { type: Event['type']; key: Exclude<keyof Event, 'type'> & string }
  : never;

/**
 * A group of actors that is loaded as one. Name the bus's events to have it checked against them.
 *
 * @example
 * const frost: Subsystem<BridgeEvent | FrostWarning> = {
 *   name: 'frost',
 *   actors: [defineActor('frost', frostMachine)],
 *   retained: ['frost.warning'],
 * };
 */
export interface Subsystem<Event extends EventObject = AnyEventObject, Retained = Fact<Event>> {
  /** The `parent` of its actors, in the inspector's tree. */
  name: string;
  actors: readonly ActorDefinition<Event>[];
  /**
   * Events that state a fact, such as the key's position. The latest of each is handed to an actor
   * that starts later, or afresh. With a `key`, one is kept for each value of that field.
   */
  retained?: readonly Retained[];
  /** @internal A pipe from a port through some of its actors. */
  feed?: Feed;
}

/** The types of the events that a machine emits and the bus does not carry in that shape. */
type Misspoken<Emitted, Event> = Emitted extends Event
  ? never
  : Emitted extends EventObject
    ? Exclude<Emitted['type'], string extends Emitted['type'] ? string : never>
    : never;

/** The types of the bus's events that a machine expects in another shape. */
type Misheard<Input extends EventObject, Event> = Event extends { type: Input['type'] }
  ? Event extends Input
    ? never
    : Event['type']
  : never;

type Misfits<Machine extends AnyStateMachine, Event> =
  Misspoken<EmittedFrom<Machine>, Event> | Misheard<EventFromLogic<Machine>, Event>;

/** Adds nothing to a machine that fits the bus. For any other, the compiler names the events. */
type FitFor<
  Machine extends AnyStateMachine,
  Event extends EventObject,
> = string extends Event['type']
  ? unknown
  : [Misfits<Machine, Event>] extends [never]
    ? unknown
    : { eventsThatDoNotFitTheBus: Misfits<Machine, Event> };

/** A definition whose input is checked against the machine, and the machine against the bus. */
export function defineActor<
  Machine extends AnyStateMachine,
  Event extends EventObject = AnyEventObject,
>(
  id: string,
  machine: Machine & NoInfer<FitFor<Machine, Event>>,
  ...[input]: undefined extends InputFrom<Machine> ? [InputFrom<Machine>?] : [InputFrom<Machine>]
): ActorDefinition<Event> {
  // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- FitFor adds nothing at run time
  return { id, machine, input };
}

/** Like `defineActor`, for one actor for each value of an event field. */
export function defineFamily<
  Machine extends AnyStateMachine,
  Key extends keyof InputFrom<Machine> & string,
  Event extends EventObject = AnyEventObject,
>(
  id: string,
  machine: Machine & NoInfer<FitFor<Machine, Event>>,
  family: NoInfer<Family<Event>> & { key: Key },
  input: Omit<InputFrom<Machine>, Key>,
): ActorDefinition<Event> {
  // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- FitFor adds nothing at run time
  return { id, machine, input, family };
}

export type MemberKey = string | number;

export function memberKey(event: EventObject, field: string | undefined): MemberKey | undefined {
  const value: unknown = field === undefined ? undefined : Reflect.get(event, field);
  return typeof value === 'string' || typeof value === 'number' ? value : undefined;
}
