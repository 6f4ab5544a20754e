import type { createInspector, StatelyInspectionEvent } from '@statelyai/inspect';
import type {
  ActorRefLike,
  AnyEventObject,
  AnyMachineSnapshot,
  AnyStateMachine,
  EventObject,
} from 'xstate';

import { MAX_DEPTH, toDisplayJson } from '../../../protocols/inspector/tagged-json.js';

/** Who an event is about, and when, in milliseconds since 1970. */
export interface Subject {
  id: string;
  system: string;
  date: number;
}

type Inspector = ReturnType<typeof createInspector>;

/** Events reach several actors, and most steps leave the snapshot as it was. */
const shown = new WeakMap<object, object>();

/** Bytes become hex, and secrets and cycles a mask, before the package sees them. */
function show<Value extends object>(value: Value, part: (value: Value) => unknown): object {
  let json = shown.get(value);
  if (json === undefined) shown.set(value, (json = toDisplayJson(part(value)) as object));
  return json;
}

const showEvent = (event: EventObject) => show(event, () => event) as AnyEventObject;

function showSnapshot(snapshot: AnyMachineSnapshot | undefined): object {
  if (!snapshot) return { status: 'error' };
  return show(snapshot, ({ status, value, context }: Record<keyof typeof snapshot, unknown>) => ({
    status,
    value,
    context,
  }));
}

/**
 * Inspection events as text, made by `@statelyai/inspect`. It is told of each step by hand, since its
 * observer for XState sets a host timer for every event and takes each actor here for a separate root.
 */
export class StatelyMessages {
  readonly #inspector: Inspector;
  #latest: StatelyInspectionEvent | undefined;

  /** Loads the package, which is an ES module only. */
  static async load(): Promise<StatelyMessages> {
    return new StatelyMessages((await import('@statelyai/inspect')).createInspector);
  }

  private constructor(create: typeof createInspector) {
    const adapter = { send: (event: StatelyInspectionEvent) => void (this.#latest = event) };
    this.#inspector = create(adapter, { serializationDepthLimit: MAX_DEPTH });
  }

  actor(
    subject: Subject,
    parent: string | null,
    { config }: AnyStateMachine,
    snapshot: AnyMachineSnapshot | undefined,
  ): string {
    const logic = { config: { ...config, context: undefined, types: undefined } };
    const actor = { sessionId: subject.id, logic } as unknown as ActorRefLike;
    this.#inspector.actor(actor, showSnapshot(snapshot));
    return this.#text(subject, { name: subject.id, parentId: parent ?? undefined });
  }

  event(subject: Subject, event: EventObject, source?: string): string {
    this.#inspector.event(subject.id, showEvent(event), { source });
    return this.#text(subject);
  }

  snapshot(subject: Subject, event: EventObject, snapshot: AnyMachineSnapshot | undefined): string {
    this.#inspector.snapshot(subject.id, showSnapshot(snapshot), { event: showEvent(event) });
    return this.#text(subject);
  }

  /** The package knows neither the system nor the time of the turn. */
  #text({ system, date }: Subject, fields?: object): string {
    const createdAt = String(Math.round(date));
    return JSON.stringify({ ...this.#latest, rootId: system, createdAt, ...fields });
  }
}
