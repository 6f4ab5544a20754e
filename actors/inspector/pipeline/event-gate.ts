import { type AnyStateMachine, type EventObject, transition } from 'xstate';

import type { EventSchemas, Schema } from '../../../protocols/inspector/event-schema.js';
import { isRecord } from '../../../protocols/inspector/tagged-json.js';
import { Failure, messageOf } from '../../../protocols/kernel/failure.js';
import { parseFields } from './event-validator.js';
import { type InspectedActor, type NamedSystem, snapshotOf } from './inspected-systems.js';
import { knownSchemas, metaOf } from './known-schemas.js';

/** A request that was turned down, and the HTTP status that says why. */
export class Refusal extends Failure {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** Why a system takes only its owner's events from outside, or none at all. */
export interface Lock {
  reason: string;
  admitsOwnerEvents: boolean;
}

const NO_FIELDS: Schema = { type: 'object' };

/** The events that a chart names. One with no schema may be sent only without fields. */
function acceptedEvents(machine: AnyStateMachine): Map<string, Schema> {
  const known = knownSchemas(machine);
  const named = (machine.events as string[]).filter((type) => !type.startsWith('xstate.'));
  const types = named.flatMap((type) =>
    type.endsWith('*')
      ? Object.keys(known).filter((other) => other.startsWith(type.slice(0, -1)))
      : type,
  );
  return new Map(types.map((type) => [type, known[type] ?? NO_FIELDS]));
}

/** Lets an event in from outside only when it is allowed, well formed, and crashes nobody. */
export class EventGate {
  constructor(private readonly locks: Readonly<Record<string, Lock | undefined>>) {}

  lockOn({ info, home }: InspectedActor): Lock | undefined {
    if (info.supervised) return this.locks[home.name];
    const reason = `${info.id} is driven by the code that it belongs to, and takes no events from outside`;
    return { reason, admitsOwnerEvents: false };
  }

  sendable(actor: InspectedActor): EventSchemas {
    const accepted = [...acceptedEvents(actor.info.logic)];
    return Object.fromEntries(accepted.filter(([type]) => this.#isOpenTo(actor, type)));
  }

  sendTo(actor: InspectedActor, body: unknown): void {
    const event = this.#admit(actor, body);
    if (!actor.info.ref)
      throw new Refusal(409, `${actor.id} is waiting to be restarted; try again`);
    rehearse(actor, event);
    actor.home.system.apply({ kind: 'event', event, source: 'inspector', target: actor.info.id });
  }

  /** Puts an event on a system's bus, if it passes the gate of some actor that listens for it. */
  sendToAll(home: NamedSystem, actors: InspectedActor[], body: unknown): void {
    const { type } = splitEvent(body);
    const listeners = actors.filter(
      ({ info }) => info.supervised && !info.isSpawned && acceptedEvents(info.logic).has(type),
    );
    const judge = listeners.find((actor) => this.#isOpenTo(actor, type)) ?? listeners[0];
    if (!judge) throw new Refusal(400, `No actor of ${home.name} listens for "${type}"`);
    const event = this.#admit(judge, body);
    for (const actor of listeners) rehearse(actor, event);
    home.system.apply({ kind: 'event', event, source: 'inspector' });
  }

  #isOpenTo(actor: InspectedActor, type: string): boolean {
    const lock = this.lockOn(actor);
    const { ownerEvents = [] } = metaOf(actor.info.logic);
    return !lock || (lock.admitsOwnerEvents && ownerEvents.includes(type));
  }

  #admit(actor: InspectedActor, body: unknown): EventObject {
    const { type, fields } = splitEvent(body);
    const lock = this.lockOn(actor);
    if (lock && !this.#isOpenTo(actor, type)) throw new Refusal(403, lock.reason);
    const accepted = acceptedEvents(actor.info.logic);
    const schema = accepted.get(type);
    if (!schema) {
      const choices = [...accepted.keys()].join(', ') || 'no event';
      throw new Refusal(400, `${actor.id} does not accept "${type}"; it accepts ${choices}`);
    }
    try {
      const event = { type, ...parseFields(schema, fields) };
      if (schema === NO_FIELDS) rehearse(actor, refusingOtherFields(event));
      return event;
    } catch (error) {
      const remedy =
        schema === NO_FIELDS ? "; declare its fields in the machine's meta.eventSchemas" : '';
      throw new Refusal(400, `Ill-formed ${type}: ${messageOf(error)}${remedy}`);
    }
  }
}

function splitEvent(body: unknown): { type: string; fields: object } {
  const { type, ...fields } = isRecord(body) ? body : {};
  if (typeof type === 'string') return { type, fields };
  throw new Refusal(400, 'An event is a JSON object with a string "type", such as {"type":"a.b"}');
}

/** Takes the step on a copy. Machines do no I/O, so the actor is none the wiser. */
function rehearse({ id, info }: InspectedActor, event: EventObject): void {
  const snapshot = snapshotOf(info);
  try {
    if (snapshot) transition(info.logic, snapshot, event);
  } catch (error) {
    throw new Refusal(422, `${event.type} would crash ${id}: ${messageOf(error)}`);
  }
}

/** With no schema, only a rehearsal can tell whether the machine expects more than a type. */
function refusingOtherFields(event: EventObject): EventObject {
  return new Proxy(event, {
    get(target, field): unknown {
      if (field in target || typeof field === 'symbol') return Reflect.get(target, field);
      throw new Error(`it needs the field "${field}"`);
    },
  });
}
