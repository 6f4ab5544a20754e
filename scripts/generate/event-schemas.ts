// JSON Schemas for the events of every catalogued machine and of the bridge's bus, from their TypeScript types.
import type { Catalogued } from '../../cli/inspector/catalogue.js';
import type { Schema } from '../../protocols/inspector/event-schema.js';
import { SchemaMaker } from './schema-maker.js';
import { machineSymbols, machineType, typedSource } from './typed-source.js';
import { busEvents } from './wiring.js';

export function eventSchemasFile(catalogue: Catalogued[]): string {
  const maker = new SchemaMaker(typedSource().getTypeChecker());
  const events = new Map<string, string>();
  const machines = new Map<string, string[]>();
  for (const symbol of machineSymbols()) {
    const id = catalogue.find(({ name }) => name === symbol.name)?.chart.id;
    if (id === undefined) continue;
    if (machines.has(id)) throw new Error(`Two machines have the id "${id}"; rename one`);
    const schemas = [...maker.eventsOf(machineType(symbol, 'TEvent'))];
    machines.set(id, schemas.map(([type, schema]) => share(events, type, schema)).sort());
  }
  const bus = [...maker.eventsOf(busEvents())].map(([type, schema]) => share(events, type, schema));
  const lists = [...machines].map(([id, keys]): [string, string] => [id, JSON.stringify(keys)]);
  return `{\n  "events": ${table([...events])},\n  "machines": ${table(lists)},\n  "bus": ${JSON.stringify(bus.sort())}\n}\n`;
}

/** Machines that hear the same event share its schema. Another shape of it gets a `#2`. */
function share(events: Map<string, string>, type: string, schema: Schema): string {
  const text = JSON.stringify(schema);
  for (let count = 1; ; count++) {
    const key = count === 1 ? type : `${type}#${count}`;
    if ((events.get(key) ?? text) !== text) continue;
    events.set(key, text);
    return key;
  }
}

/** One entry a line, sorted, so that a change is a small diff. */
function table(entries: [key: string, json: string][]): string {
  const lines = entries.map(([key, json]) => `    ${JSON.stringify(key)}: ${json}`).sort();
  return `{\n${lines.join(',\n')}\n  }`;
}
