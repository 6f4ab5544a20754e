import type { AnyStateMachine } from 'xstate';

import type { EventSchemas } from '../../../protocols/inspector/event-schema.js';
import generated from './event-schemas.generated.json' with { type: 'json' };

/** What a machine's root may declare in `meta`. */
export interface InspectorMeta {
  /** Events that the owner of a real car may send, such as opening a pairing window. */
  ownerEvents?: readonly string[];
  /** For a machine that is not the product's own, and so has no generated schemas. */
  eventSchemas?: EventSchemas;
}

const { events, machines, bus } = generated as unknown as {
  events: EventSchemas;
  machines: Record<string, string[] | undefined>;
  bus: string[];
};

export function metaOf(machine: AnyStateMachine): InspectorMeta {
  return (machine.root.meta as InspectorMeta | undefined) ?? {};
}

export function knownSchemas(machine: AnyStateMachine): EventSchemas {
  return { ...schemasAt(machines[machine.id] ?? []), ...metaOf(machine).eventSchemas };
}

/** Those of every `BridgeEvent`. */
export function busSchemas(): EventSchemas {
  return schemasAt(bus);
}

function schemasAt(keys: string[]): EventSchemas {
  // A `#2` tells apart two shapes of one type, such as each machine's view of the saved state.
  const entries = keys.map((key) => [key.replace(/#\d+$/, ''), events[key]]);
  return Object.fromEntries(entries) as EventSchemas;
}
