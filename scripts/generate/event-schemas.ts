// JSON Schemas for the events of every catalogued machine, from their TypeScript types.
import ts from 'typescript';

import type { Catalogued } from '../../cli/inspector/catalogue.js';
import type { Schema } from '../../protocols/inspector/event-schema.js';
import { SchemaMaker } from './schema-maker.js';

const CATALOGUES = ['machines/catalogue.ts', 'sim/catalogue.ts'];

export function eventSchemasFile(catalogue: Catalogued[]): string {
  const { config } = ts.readConfigFile('tsconfig.json', (path) => ts.sys.readFile(path)) as {
    config: unknown;
  };
  const program = ts.createProgram(
    CATALOGUES,
    ts.parseJsonConfigFileContent(config, ts.sys, '.').options,
  );
  const checker = program.getTypeChecker();
  const maker = new SchemaMaker(checker);
  const exported = CATALOGUES.flatMap((path) => {
    const file = program.getSourceFile(path);
    const module = file && checker.getSymbolAtLocation(file);
    return module ? checker.getExportsOfModule(module) : [];
  });

  const events = new Map<string, string>();
  const machines = new Map<string, string[]>();
  for (const symbol of exported.sort((first, second) => (first.name < second.name ? -1 : 1))) {
    const id = catalogue.find(({ name }) => name === symbol.name)?.chart.id;
    if (id === undefined) continue;
    if (machines.has(id)) throw new Error(`Two machines have the id "${id}"; rename one`);
    // The second parameter of StateMachine is the union of its events.
    const [, union] = checker.getTypeArguments(checker.getTypeOfSymbol(symbol) as ts.TypeReference);
    if (!union) throw new Error(`Cannot read the events of ${symbol.name}; make it with setup()`);
    const schemas = [...maker.eventsOf(union)];
    machines.set(id, schemas.map(([type, schema]) => share(events, type, schema)).sort());
  }
  const lists = [...machines].map(([id, keys]): [string, string] => [id, JSON.stringify(keys)]);
  return `{\n  "events": ${table([...events])},\n  "machines": ${table(lists)}\n}\n`;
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
