import type { Party } from './wiring.js';

export interface BusEvent {
  type: string;
  fields: string[];
  emitters: Party[];
  listeners: Party[];
  retained: { key: string | undefined } | undefined;
  isPublic: boolean;
}

/** Whether a name in a chart, which may end in `*`, stands for this event. */
export function matches(name: string, type: string): boolean {
  return name.endsWith('*') ? type.startsWith(name.slice(0, -1)) : name === type;
}

function faultOf({ type, emitters, listeners, retained, isPublic }: BusEvent): string[] {
  const [only, ...others] = emitters;
  if (retained && only && !only.isExported && others.length === 0 && listeners.includes(only)) {
    return [`${only.name} listens for its own ${type}; recovery is the kernel's job`];
  }
  if (isPublic || (emitters.length > 0 && listeners.length > 0)) return [];
  const lack = emitters.length > 0 ? 'hears' : 'emits';
  return [`Nothing ${lack} ${type}: wire it, delete it, or list it in public-events.ts`];
}

/** Events that lead nowhere or come from nowhere, and names that are no event at all. */
export function wiringFaults(events: BusEvent[], parties: Party[]): string[] {
  const unknown = parties.flatMap(({ name, says, hears }) =>
    [...says, ...hears]
      .filter((used) => !events.some(({ type }) => matches(used, type)))
      .map((used) => `${name} names ${used}, which is no event of the bus and is never raised`),
  );
  return [...unknown, ...events.flatMap(faultOf)];
}
