import type { AnyStateMachine, EventObject } from 'xstate';

import { faultInFields } from '../../actors/inspector/pipeline/event-validator.js';
import { busSchemas, knownSchemas } from '../../actors/inspector/pipeline/known-schemas.js';
import type { ActorSystem } from '../../actors/kernel/actor-system.js';
import type { Schema } from '../../protocols/inspector/event-schema.js';
import { didYouMean, nearestNames } from '../../protocols/kernel/suggestion.js';

// Each check gives what is wrong, or undefined.

const BUS_SCHEMAS = new Map(Object.entries(busSchemas()));

function faultInShape(event: unknown): string | undefined {
  if (typeof (event as Partial<EventObject> | undefined)?.type === 'string') return undefined;
  const example = typeof event === 'string' ? event : 'music.play';
  return `An event is an object with a string "type", such as { type: '${example}' }`;
}

function faultAgainst(schema: Schema | undefined, event: EventObject): string | undefined {
  if (!schema) return undefined;
  const { type, ...fields } = event;
  const named = (schema.anyOf ?? [schema]).flatMap((shape) => Object.keys(shape.properties ?? {}));
  const absent = named.filter((name) => !(name in fields));
  // A further field does no harm, unless it is a slip for one that was meant.
  const slip = Object.keys(fields).find(
    (name) => !named.includes(name) && nearestNames(name, absent).length > 0,
  );
  const fault = slip
    ? `it has no field "${slip}"${didYouMean(slip, absent)}`
    : faultInFields(schema, fields);
  return fault && `Ill-formed ${type}: ${fault}`;
}

function typesTakenBy(machine: AnyStateMachine): string[] {
  return (machine.events as string[]).filter((type) => !type.startsWith('xstate.'));
}

function takes(machine: AnyStateMachine, type: string): boolean {
  return typesTakenBy(machine).some((named) =>
    named.endsWith('*') ? type.startsWith(named.slice(0, -1)) : named === type,
  );
}

export function faultInEventFor(
  id: string,
  machine: AnyStateMachine,
  event: EventObject,
): string | undefined {
  const misshapen = faultInShape(event);
  if (misshapen) return misshapen;
  const { type } = event;
  const schema = knownSchemas(machine)[type];
  if (schema ?? takes(machine, type)) return faultAgainst(schema, event);
  const types = typesTakenBy(machine);
  return `${id} does not take "${type}"${didYouMean(type, types)}; it takes ${types.join(', ') || 'no event'}`;
}

/** `awaited` has the types that the test itself listens for. */
export function faultInBusEvent(
  system: ActorSystem,
  awaited: ReadonlySet<string>,
  event: EventObject,
): string | undefined {
  const misshapen = faultInShape(event);
  if (misshapen) return misshapen;
  const { type } = event;
  if (BUS_SCHEMAS.has(type)) return faultAgainst(BUS_SCHEMAS.get(type), event);
  const machines = system.machines();
  const listener = machines.find((machine) => takes(machine, type));
  if (listener) return faultAgainst(knownSchemas(listener)[type], event);
  if (awaited.has(type) || system.portsFor(type).length > 0) return undefined;
  const known = [...BUS_SCHEMAS.keys(), ...machines.flatMap(typesTakenBy)];
  return `There is no event "${type}"${didYouMean(type, known)}, and nothing listens for it`;
}

function noSuchActor(system: ActorSystem, id: string): string {
  const ids = system.actors().map((actor) => actor.id);
  return `There is no actor named "${id}"${didYouMean(id, ids)}; actors() lists them`;
}

/** Of `sendTo`, with its event, or of `crash`. */
export function faultInTarget(
  system: ActorSystem,
  id: string,
  ...sent: [event?: EventObject]
): string | undefined {
  const actor = system.actors().find((one) => one.id === id);
  if (!actor) return noSuchActor(system, id);
  if (!actor.supervised) return `${id} is driven by the code that it belongs to`;
  return sent.length > 0 ? faultInEventFor(id, actor.logic, sent[0] as EventObject) : undefined;
}

/** A test may ask for an actor that has left or has yet to come, but not for one that cannot exist. */
export function faultInLookUp(system: ActorSystem, id: string): string | undefined {
  const [family = id] = id.split(':');
  const isPossible = system.hasDefined(family) || system.hasDefined(id);
  return isPossible ? undefined : noSuchActor(system, id);
}
