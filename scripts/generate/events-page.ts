import { storeSubsystem } from '../../actors/bridge.js';
import { parseConfig } from '../../actors/parse-config.js';
import { SUBSYSTEMS } from '../../actors/subsystems.generated.js';
import type { Schema } from '../../protocols/inspector/event-schema.js';
import { PUBLIC_EVENTS } from './public-events.js';
import { SchemaMaker } from './schema-maker.js';
import { typedSource } from './typed-source.js';
import { type BusEvent, matches, wiringFaults } from './wiring-faults.js';
import { busEvents, parties, type Party } from './wiring.js';

function fieldsOf(schema: Schema): string[] {
  const shapes = schema.anyOf ?? [schema];
  const names = new Set(shapes.flatMap(({ properties = {} }) => Object.keys(properties)));
  return [...names].map((name) =>
    shapes.every(({ required }) => required?.includes(name)) ? name : `${name}?`,
  );
}

function describeEvents(all: Party[]): BusEvent[] {
  const config = parseConfig({});
  const facts = [storeSubsystem, ...Object.values(SUBSYSTEMS).map((make) => make(config))]
    .flatMap(({ retained = [] }) => retained)
    .map((fact) => (typeof fact === 'string' ? { type: fact, key: undefined } : fact));
  const schemas = new SchemaMaker(typedSource().getTypeChecker()).eventsOf(busEvents());
  return [...schemas]
    .sort(([first], [second]) => (first < second ? -1 : 1))
    .map(([type, schema]) => {
      const emitters = all.filter(({ says }) => says.includes(type));
      const listeners = all.filter(({ hears }) => hears.some((name) => matches(name, type)));
      const isPublic =
        PUBLIC_EVENTS.some((name) => matches(name, type)) ||
        [...emitters, ...listeners].some(({ isExported }) => isExported);
      const retained = facts.find((fact) => fact.type === type);
      return { type, fields: fieldsOf(schema), emitters, listeners, retained, isPublic };
    });
}

function names(list: Party[]): string {
  const label = ({ kind, name }: Party): string =>
    kind === 'machine' ? name : `_${name}${kind === 'port' ? ' port' : ''}_`;
  return list.map(label).sort().join(', ');
}

function row({ type, fields, emitters, listeners, retained, isPublic }: BusEvent): string {
  const cells = [
    `\`${type}\``,
    fields.join(', '),
    names(emitters),
    names(listeners),
    retained ? (retained.key ? `by ${retained.key}` : 'yes') : '',
    isPublic ? 'yes' : '',
  ];
  return `| ${cells.join(' | ')} |`;
}

/** Every event on the bridge's bus as one Markdown page. Faults in the wiring fail the run. */
export function eventsPage(): string {
  const all = parties();
  const events = describeEvents(all);
  for (const fault of wiringFaults(events, all)) {
    console.error(fault);
    process.exitCode = 1;
  }
  const domainOf = ({ type }: BusEvent): string => type.slice(0, type.indexOf('.'));
  const table = (domain: string): string =>
    [
      '<!-- prettier-ignore -->',
      '| Event | Fields | Emitted by | Heard by | Retained | Public |',
      '| - | - | - | - | - | - |',
      ...events.filter((event) => domainOf(event) === domain).map(row),
    ].join('\n');
  const paragraphs = [
    '# Events',
    '<!-- Made by `npm run generate`, from the machines, the ports and their types. -->',
    "Every event on the bridge's bus. Listen with `bridge.bus.stream(type)`, send with `bridge.send(event)`, or name the event in a machine of your own. `BridgeEvent` has the type of each field; one with `?` may be missing.",
    "Plain names are [machines](machines.md), and _API_ stands for the promise calls of the Bluetooth, Wi-Fi module and video clients. The latest of a **retained** event is handed to each actor that starts later. A **public** event stays in every later release; the others are the bridge's own, and may change.",
    ...[...new Set(events.map(domainOf))].flatMap((domain) => [`## ${domain}`, table(domain)]),
  ];
  return `${paragraphs.join('\n\n')}\n`;
}
