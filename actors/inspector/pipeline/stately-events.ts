// The inspection events of `@statelyai/inspect`, as text. Its own converter is not used: it copies
// each snapshot three times, on a host timer of its own, and takes every actor for a separate root.
import type { AnyMachineSnapshot, AnyStateMachine, EventObject } from 'xstate';

import { toDisplayJson } from '../../../protocols/inspector/tagged-json.js';

const VERSION = '0.7.2';

/** Events reach several actors, and most steps leave the snapshot as it was. */
const serialised = new WeakMap<object, string>();

function once<Value extends object>(value: Value, toText: (value: Value) => string): string {
  let text = serialised.get(value);
  if (text === undefined) serialised.set(value, (text = toText(value)));
  return text;
}

const display = (value: unknown): string => JSON.stringify(toDisplayJson(value));

function snapshotText(snapshot: AnyMachineSnapshot | undefined): string {
  if (!snapshot) return '{"status":"error"}';
  return once(snapshot, ({ status, value, context }: Record<keyof typeof snapshot, unknown>) =>
    display({ status, value, context }),
  );
}

function definitionText(machine: AnyStateMachine): string {
  const nameFunctions = (key: string, value: unknown): unknown => {
    if (key === 'context' || key === 'types') return undefined;
    return typeof value === 'function' ? { type: value.name } : value;
  };
  return once(machine, ({ config }) => JSON.stringify(JSON.stringify(config, nameFunctions)));
}

/** Who an event is about, and when, in milliseconds since 1970. */
export interface Subject {
  id: string;
  system: string;
  date: number;
}

function message(type: string, { id, system, date }: Subject, fields: string): string {
  const names = `"rootId":${JSON.stringify(system)},"sessionId":${JSON.stringify(id)}`;
  const common = `"_version":"${VERSION}","id":null,"createdAt":"${Math.round(date)}",${names}`;
  return `{"type":"@xstate.${type}",${common},${fields}}`;
}

const optional = (name: string, value: string | null | undefined): string =>
  value ? `"${name}":${JSON.stringify(value)},` : '';

export function actorMessage(
  subject: Subject,
  parent: string | null,
  machine: AnyStateMachine,
  snapshot: AnyMachineSnapshot | undefined,
): string {
  const names = optional('name', subject.id) + optional('parentId', parent);
  const fields = `${names}"definition":${definitionText(machine)},"snapshot":${snapshotText(snapshot)}`;
  return message('actor', subject, fields);
}

export function eventMessage(subject: Subject, event: EventObject, source?: string): string {
  return message(
    'event',
    subject,
    `${optional('sourceId', source)}"event":${once(event, display)}`,
  );
}

export function snapshotMessage(
  subject: Subject,
  event: EventObject,
  snapshot: AnyMachineSnapshot | undefined,
): string {
  const fields = `"event":${once(event, display)},"snapshot":${snapshotText(snapshot)}`;
  return message('snapshot', subject, fields);
}
